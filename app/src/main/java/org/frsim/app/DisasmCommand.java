package org.frsim.app;

import java.util.List;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.core.EngineKind;
import org.frsim.debug.analysis.RegisterFinder;
import org.frsim.debug.code.Annotator;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.code.Listing;
import org.frsim.emulation.BoardChoice;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.EmulationBuilder;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** {@code frsim disasm}: an image's code as text. */
final class DisasmCommand implements Command {
  private static final long LAST_ADDRESS = 0xFFFF_FFFFL;

  private final Console console;
  private final Option function = Option.value("--function", "NAME", "Only this function.");
  private final Option start = Option.value("--start", "ADDRESS", "Start here.");
  private final Option end = Option.value("--end", "ADDRESS", "Stop before this address.");
  private final Option all = Option.flag("--all", "List data as instructions too.");
  private final Option board =
      Option.value("--board", "NAME|FILE", "The board whose registers are named.").reading();
  private final SymbolFilesOption symbolFiles = new SymbolFilesOption();

  DisasmCommand(Console console) {
    this.console = console;
  }

  @Override
  public Usage usage() {
    return new Usage("Disassemble an image.", "IMAGE", RunCommand.ABOUT_IMAGE, 1, 1);
  }

  @Override
  public List<Option> options() {
    return List.of(function, start, end, all, board, symbolFiles.option);
  }

  @Override
  public int execute(List<String> operands) {
    Program program = symbolFiles.addTo(Program.read(operands), console);
    Image image = program.images().get(0);
    CodeMap map = CodeReport.analyse(program, console);
    Symbols symbols = map.symbols();
    long from = start.isSet() ? start.number(0, LAST_ADDRESS) : 0;
    long to = end.isSet() ? end.number(0, LAST_ADDRESS + 1) : LAST_ADDRESS + 1;
    if (function.isSet()) {
      Symbol symbol = symbols.named(function.text()).orElseThrow(() -> noSymbol(image, symbols));
      if (symbol.size() == 0) {
        // It is a second name of a function, or a label inside one.
        Symbol label = symbol;
        symbol =
            symbols
                .containing(label.address())
                .filter(whole -> whole.address() == label.address())
                .orElse(label);
      }
      long address = Integer.toUnsignedLong(symbol.address());
      from = Math.max(from, address);
      to = Math.min(to, symbol.size() > 0 ? address + symbol.size() : nextSymbol(symbols, address));
    }
    if (!new Listing(image, map, registerNames(program), all.isSet(), console::print)
        .write(from, to)) {
      throw new UsageException(image.name() + ": there is no code at the addresses asked for");
    }
    return 0;
  }

  /** The board is built with no firmware, as only its map of registers is wanted. */
  private Annotator.RegisterNames registerNames(Program program) {
    String name = board.text(BoardChoice.defaultBoard(program));
    try (Emulation emulation =
        new EmulationBuilder().board(name).engine(EngineKind.INTERPRETER).build()) {
      return new RegisterFinder(emulation.boards().get(0).machine())::usualName;
    }
  }

  /** A label in assembly code has no size, and reaches to the next one. */
  private static long nextSymbol(Symbols symbols, long address) {
    return symbols.all().stream()
        .mapToLong(symbol -> Integer.toUnsignedLong(symbol.address()))
        .filter(other -> other > address)
        .min()
        .orElse(LAST_ADDRESS + 1);
  }

  private UsageException noSymbol(Image image, Symbols symbols) {
    List<String> names = symbols.all().stream().map(Symbol::name).toList();
    return function.wrong(
        image.name()
            + " has no symbol "
            + Text.quoted(function.text())
            + Text.suggestion(function.text(), names));
  }
}
