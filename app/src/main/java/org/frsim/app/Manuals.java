package org.frsim.app;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.app.cli.Console;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes a release's man page and shell completion, from the commands as the program has them. */
public final class Manuals {
  private static final String EXIT_STATUS =
      """
      .SH EXIT STATUS
      The firmware's own, or:
      .TP
      .B 1
      A test failed.
      .TP
      .B 2
      A usage error, an unusable file, or output that cannot be written.
      .TP
      .B 124
      A limit was reached.
      .TP
      .B 125
      The firmware crashed, broke a rule under \\-\\-strict, or hung.
      """;

  private Manuals() {}

  /** The arguments are the two files. */
  public static void main(String[] arguments) throws IOException {
    CommandLine line = Main.parser(Console.ofProcess()).commandLine();
    Files.writeString(Path.of(arguments[0]), manPage(line.getCommandSpec()));
    Files.writeString(Path.of(arguments[1]), AutoComplete.bash("frsim", line));
  }

  private static String manPage(CommandSpec program) {
    StringBuilder page = new StringBuilder(".TH FRSIM 1 \"\" \"" + program.version()[0] + "\"\n");
    page.append(".SH NAME\nfrsim \\- ").append(text(program.usageMessage().description()));
    page.append(
        ".SH SYNOPSIS\n.B frsim\n.I COMMAND\n.RI [ OPTIONS ]\n.RI [ OPERANDS ]\n.SH COMMANDS\n");
    Map<List<String>, String> firstWithOption = new HashMap<>();
    for (CommandLine command : program.subcommands().values()) {
      String name = command.getCommandName();
      page.append(".SS frsim ").append(name).append('\n');
      page.append(text(command.getCommandSpec().usageMessage().description()));
      List<String> shared = new ArrayList<>();
      for (ArgSpec argument : command.getCommandSpec().args()) {
        String label = label(argument);
        String about = text(argument.description());
        if (argument.isPositional()
            || firstWithOption.putIfAbsent(List.of(label, about), name) == null) {
          page.append(".TP\n.B ").append(text(label)).append(about);
        } else {
          shared.add(((OptionSpec) argument).longestName());
        }
      }
      page.append(".PP\n")
          .append(shared.isEmpty() ? "" : text("As above: " + String.join(", ", shared) + "."));
    }
    return page + EXIT_STATUS;
  }

  private static String label(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      return option.longestName() + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
    }
    return argument.paramLabel();
  }

  private static String text(String... lines) {
    return "\\&"
        + String.join(" ", lines).replace("\\", "\\e").replace("-", "\\-").replace("%%", "%")
        + "\n";
  }
}
