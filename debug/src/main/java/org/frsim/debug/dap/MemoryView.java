package org.frsim.debug.dap;

import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.eclipse.lsp4j.debug.DisassembleArguments;
import org.eclipse.lsp4j.debug.DisassembleResponse;
import org.eclipse.lsp4j.debug.DisassembledInstruction;
import org.eclipse.lsp4j.debug.ReadMemoryArguments;
import org.eclipse.lsp4j.debug.ReadMemoryResponse;
import org.eclipse.lsp4j.debug.WriteMemoryArguments;
import org.eclipse.lsp4j.debug.WriteMemoryResponse;
import org.frsim.core.Hex;
import org.frsim.core.isa.Disassembler;
import org.frsim.debug.DebugException;
import org.frsim.debug.Inspector;
import org.frsim.debug.history.Edit;
import org.frsim.images.Symbol;

/** Memory as bytes and as instructions. */
final class MemoryView {
  private static final int MAX_READ_BYTES = 1 << 20;
  private static final int MAX_INSTRUCTIONS = 10_000;
  private static final int LONGEST_INSTRUCTION = 6;
  private static final int MAX_BYTES_FROM_SYMBOL = 1 << 16;

  private final Debuggee debuggee;
  private final SourceView sources;

  MemoryView(Debuggee debuggee, SourceView sources) {
    this.debuggee = debuggee;
    this.sources = sources;
  }

  ReadMemoryResponse read(ReadMemoryArguments args) {
    Debuggee.Address start = debuggee.address(args.getMemoryReference(), args.getOffset());
    Inspector inspector = start.board().inspector();
    int address = start.value();
    int count = Math.max(0, Math.min(args.getCount(), MAX_READ_BYTES));
    int mapped = inspector.mappedLength(address, count);
    ReadMemoryResponse response = new ReadMemoryResponse();
    response.setAddress(Hex.word(address));
    response.setData(Base64.getEncoder().encodeToString(inspector.read(address, mapped)));
    response.setUnreadableBytes(count - mapped);
    return response;
  }

  WriteMemoryResponse write(WriteMemoryArguments args) {
    Debuggee.Address start = debuggee.address(args.getMemoryReference(), args.getOffset());
    Inspector inspector = start.board().inspector();
    int address = start.value();
    byte[] data = Base64.getDecoder().decode(args.getData());
    inspector.requireMapped(address, data.length);
    debuggee.select(start.board());
    debuggee.debugger().edit(Edit.memory(address, data));
    WriteMemoryResponse response = new WriteMemoryResponse();
    response.setBytesWritten(data.length);
    return response;
  }

  DisassembleResponse disassemble(DisassembleArguments args) {
    int skip = Objects.requireNonNullElse(args.getInstructionOffset(), 0);
    int count = args.getInstructionCount();
    if (count < 0 || count > MAX_INSTRUCTIONS || Math.abs((long) skip) > MAX_INSTRUCTIONS) {
      throw new DebugException(
          "At most " + MAX_INSTRUCTIONS + " instructions can be shown at once.");
    }
    Debuggee.Address start = debuggee.address(args.getMemoryReference(), args.getOffset());
    Inspector inspector = start.board().inspector();
    int origin = start.value() & ~1;
    List<Integer> addresses = skip < 0 ? before(inspector, origin, -skip) : new ArrayList<>();
    int first = Math.max(0, skip);
    for (int at = origin;
        addresses.size() < first + count;
        at += inspector.disassemble(at).length()) {
      addresses.add(at);
    }
    DisassembleResponse response = new DisassembleResponse();
    response.setInstructions(
        addresses.subList(first, first + count).stream()
            .map(address -> describe(inspector, address))
            .toArray(DisassembledInstruction[]::new));
    return response;
  }

  /** Instructions vary in length, so they are decoded forwards, from a symbol if one is near. */
  private static List<Integer> before(Inspector inspector, int end, int count) {
    int earliest = end - LONGEST_INSTRUCTION * count;
    int start =
        inspector
                .symbols()
                .containing(earliest)
                .map(Symbol::address)
                .filter(address -> earliest - address < MAX_BYTES_FROM_SYMBOL)
                .orElse(earliest)
            & ~1;
    List<Integer> addresses = new ArrayList<>();
    for (int at = start; end - at > 0; at += inspector.disassemble(at).length()) {
      addresses.add(at);
    }
    return new ArrayList<>(addresses.subList(addresses.size() - count, addresses.size()));
  }

  private DisassembledInstruction describe(Inspector inspector, int address) {
    Disassembler.Line line = inspector.disassemble(address);
    DisassembledInstruction shown = new DisassembledInstruction();
    shown.setAddress(Hex.word(address));
    shown.setInstruction(inspector.mappedLength(address, 2) == 2 ? line.text() : "??");
    shown.setInstructionBytes(
        HexFormat.ofDelimiter(" ").formatHex(inspector.read(address, line.length())));
    inspector
        .symbols()
        .containing(address)
        .filter(symbol -> symbol.address() == address)
        .ifPresent(symbol -> shown.setSymbol(symbol.name()));
    inspector
        .lineAt(address)
        .ifPresent(
            source -> {
              shown.setLocation(sources.source(source.file()));
              shown.setLine(sources.toClient(source.line()));
            });
    return shown;
  }
}
