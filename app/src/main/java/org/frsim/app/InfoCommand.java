package org.frsim.app;

import java.util.List;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.core.Hex;
import org.frsim.debug.code.ImageMemory;
import org.frsim.debug.code.VectorTable;
import org.frsim.emulation.BoardChoice;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Section;
import org.frsim.images.Segment;
import org.frsim.images.Symbol;

/** {@code frsim info}: what an image holds, and where it would go. */
final class InfoCommand implements Command {
  private final Console console;
  private final Option symbols = Option.flag("--symbols", "List the symbols too.");
  private final Option vectors = Option.flag("--vectors", "List the vector table's handlers.");
  private final Option functions =
      Option.flag(
          "--functions", "List the functions, found from the code if there are no symbols.");
  private final Option strings = Option.flag("--strings", "List the strings outside the code.");

  InfoCommand(Console console) {
    this.console = console;
  }

  @Override
  public Usage usage() {
    return new Usage("Describe an image.", "IMAGE", RunCommand.ABOUT_IMAGE, 1, 1);
  }

  @Override
  public List<Option> options() {
    return List.of(symbols, vectors, functions, strings);
  }

  @Override
  public int execute(List<String> operands) {
    Program program = Program.read(operands);
    Image image = program.images().get(0);
    field("file", image.name());
    field("format", image.format().title());
    image.warnings().forEach(warning -> console.say("warning: " + warning));
    image.chip().ifPresent(chip -> field("chip", chip));
    String board = BoardChoice.defaultBoard(program);
    List<String> fitting = BoardChoice.fitting(program);
    field("board", fitting.contains(board) ? board : "none by default");
    field(
        "fits",
        fitting.isEmpty()
            ? "no built-in board; describe one in a board file"
            : String.join(", ", fitting));
    image.entry().ifPresent(entry -> field("entry", place(image, entry)));
    if (image.hasResetVector()) {
      int start = VectorTable.AT_RESET.handler(new ImageMemory(program), VectorTable.RESET);
      field("reset vector", place(image, start));
    }
    field("symbols", String.valueOf(image.symbols().all().size()));
    console.print("loads:");
    for (Segment segment : image.segments()) {
      console.print(range(segment.address(), segment.bytes().length));
    }
    if (!image.sections().isEmpty()) {
      console.print("sections:");
      image.sections().forEach(section -> console.print(describe(section)));
    }
    if (symbols.isSet()) {
      console.print("symbols:");
      for (Symbol symbol : image.symbols().all()) {
        console.print(
            String.format(
                "  %s %10d  %s", Hex.word(symbol.address()), symbol.size(), symbol.name()));
      }
    }
    if (vectors.isSet() || functions.isSet() || strings.isSet()) {
      CodeReport report = new CodeReport(CodeReport.analyse(program, console), console);
      if (vectors.isSet()) {
        report.listVectors();
      }
      if (functions.isSet()) {
        report.listFunctions();
      }
      if (strings.isSet()) {
        report.listStrings();
      }
    }
    return 0;
  }

  private void field(String name, String value) {
    console.print(String.format("%-14s%s", name + ":", value));
  }

  private static String place(Image image, int address) {
    return Hex.word(address)
        + image.symbols().describe(address).map(name -> " (" + name + ")").orElse("");
  }

  private static String describe(Section section) {
    String kind = section.code() ? "code" : section.loaded() ? "data" : "not loaded";
    boolean moves = section.loaded() && section.loadAddress() != section.address();
    return range(section.address(), section.size())
        + String.format("  %-14s %s", section.name(), kind)
        + (moves ? ", loaded at " + Hex.word(section.loadAddress()) : "");
  }

  private static String range(int address, int size) {
    return String.format(
        "  %s-%s %10s bytes",
        Hex.word(address), Hex.word(address + size - 1), Integer.toUnsignedString(size));
  }
}
