package org.frsim.app;

import java.util.List;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.images.Image;
import org.frsim.images.Symbol;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** {@code frsim disasm}: an image's code as text. */
final class DisasmCommand implements Command {
  private static final long LAST_ADDRESS = 0xFFFF_FFFFL;

  private final Console console;
  private final Option function = Option.value("--function", "NAME", "Only this function.");
  private final Option start = Option.value("--start", "ADDRESS", "Start here.");
  private final Option end = Option.value("--end", "ADDRESS", "Stop before this address.");

  DisasmCommand(Console console) {
    this.console = console;
  }

  @Override
  public Usage usage() {
    return new Usage("Disassemble an image.", "IMAGE", RunCommand.ABOUT_IMAGE, 1, 1);
  }

  @Override
  public List<Option> options() {
    return List.of(function, start, end);
  }

  @Override
  public int execute(List<String> operands) {
    Image image = Image.read(operands.get(0));
    long from = start.isSet() ? start.number(0, LAST_ADDRESS) : 0;
    long to = end.isSet() ? end.number(0, LAST_ADDRESS + 1) : LAST_ADDRESS + 1;
    if (function.isSet()) {
      Symbol symbol = image.symbols().named(function.text()).orElseThrow(() -> noSymbol(image));
      long address = Integer.toUnsignedLong(symbol.address());
      from = Math.max(from, address);
      to = Math.min(to, symbol.size() > 0 ? address + symbol.size() : nextSymbol(image, address));
    }
    if (!new Disassembly(image, console::print).write(from, to)) {
      throw new UsageException(image.name() + ": there is no code at the addresses asked for");
    }
    return 0;
  }

  /** A label in assembly code has no size, and reaches to the next one. */
  private static long nextSymbol(Image image, long address) {
    return image.symbols().all().stream()
        .mapToLong(symbol -> Integer.toUnsignedLong(symbol.address()))
        .filter(other -> other > address)
        .min()
        .orElse(LAST_ADDRESS + 1);
  }

  private UsageException noSymbol(Image image) {
    List<String> names = image.symbols().all().stream().map(Symbol::name).toList();
    return function.wrong(
        image.name()
            + " has no symbol "
            + Text.quoted(function.text())
            + Text.suggestion(function.text(), names));
  }
}
