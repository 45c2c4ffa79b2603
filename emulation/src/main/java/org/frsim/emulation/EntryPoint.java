package org.frsim.emulation;

import java.util.Optional;
import org.frsim.core.Hex;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.emulation.yaml.Node;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.frsim.support.Quantities;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * An address at which the CPU starts after a reset, in place of the chip's usual entry.
 *
 * @param forced true if the user chose it; false if it is the image's, which applies only while the
 *     usual entry is blank
 */
public record EntryPoint(int address, boolean forced) {
  /**
   * Chooses the entry of a board that has just been powered on, and moves its CPU there.
   *
   * @param chosen the user's address or symbol, which wins over the board file's
   */
  static void choose(EmulatedBoard board, @Nullable String chosen) {
    ChipBoard chip = board.chip();
    Optional<Node> inFile = chip == null ? Optional.empty() : chip.spec().entry();
    Cpu cpu = board.machine().cpu();
    EntryPoint entry = null;
    if (chosen != null) {
      entry = new EntryPoint(resolve("entry", chosen, board.program()), true);
    } else if (inFile.isPresent()) {
      entry =
          new EntryPoint(resolve(inFile.get().where(), inFile.get().text(), board.program()), true);
    } else if (chip != null && chip.backplane().isEntryBlank(cpu.pc)) {
      if (board.program().entry().isPresent()) {
        entry = new EntryPoint(board.program().entry().getAsInt(), false);
      } else if (!board.program().images().isEmpty()) {
        board.addLoadWarning(
            "the chip's usual entry is blank, and the image has no entry address; give one with --entry");
      }
    }
    board.setEntryPoint(entry);
    if (entry != null) {
      cpu.set(Reg.PC, entry.address);
    }
  }

  /** Where the CPU starts, given the address that the chip has fetched. */
  int startOf(EmulatedBoard board, int usual) {
    ChipBoard chip = board.chip();
    return forced || (chip != null && chip.backplane().isEntryBlank(usual)) ? address : usual;
  }

  private static int resolve(String place, String text, Program program) {
    int address;
    try {
      address =
          !text.isEmpty() && Character.isDigit(text.charAt(0))
              ? (int) Quantities.number(text, 0, 0xffffffffL)
              : symbol(text, program.symbols());
    } catch (UsageException e) {
      throw new UsageException(place + ": " + e.getMessage(), e);
    }
    if (address % 2 != 0) {
      throw new UsageException(
          place + ": no instruction starts at the odd address " + Hex.word(address));
    }
    return address;
  }

  private static int symbol(String name, Symbols symbols) {
    return symbols
        .named(name)
        .orElseThrow(
            () ->
                new UsageException(
                    "there is no symbol "
                        + Text.quoted(name)
                        + (symbols.all().isEmpty()
                            ? "; the image has none, so add --symbols, or give an address such as 0x80400"
                            : Text.suggestion(
                                name, symbols.all().stream().map(Symbol::name).toList()))))
        .address();
  }
}
