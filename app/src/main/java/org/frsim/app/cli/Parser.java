package org.frsim.app.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.frsim.support.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The whole command line, on picocli: help, the version, and a message for every usage error. */
public final class Parser {
  private static final int USAGE_ERROR = 2;

  private final Map<String, Command> commands;
  private final CommandLine line;

  public Parser(Map<String, Command> commands, String version) {
    this.commands = commands;
    CommandSpec root = newSpec("A virtual development board for the Fujitsu MB91403.");
    root.name("frsim").version("frsim " + version);
    root.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("Print the version.")
            .build());
    root.usageMessage()
        .footer("%nTry 'frsim demo', and 'frsim COMMAND --help' for a command's options.");
    commands.forEach((name, command) -> root.addSubcommand(name, specOf(command)));
    line = new CommandLine(root).setExpandAtFiles(false);
  }

  /** The model, from which shell completion and the man page are made. */
  public CommandLine commandLine() {
    return line;
  }

  /** Runs the command that the arguments name, and returns the exit status. */
  public int execute(String[] arguments, Console console) {
    StringWriter help = new StringWriter();
    line.setOut(new PrintWriter(help));
    line.setErr(new PrintWriter(console.err(), true, StandardCharsets.UTF_8));
    ParseResult result;
    try {
      result = line.parseArgs(withHelpAsOption(arguments));
    } catch (ParameterException e) {
      console.say(explain(e));
      UnmatchedArgumentException.printSuggestions(e, console.err());
      console
          .err()
          .println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return USAGE_ERROR;
    }
    if (CommandLine.printHelpIfRequested(result)) {
      console.write(help.toString());
      return 0;
    }
    ParseResult called = result.subcommand();
    if (called == null) {
      line.usage(console.err());
      return USAGE_ERROR;
    }
    Command command = Objects.requireNonNull(commands.get(called.commandSpec().name()));
    return command.execute(fillIn(command, called));
  }

  /**
   * Fills in a command's options from arguments that did not come from the command line, and
   * returns its operands. A mistake is a {@link UsageException}.
   */
  public static List<String> read(String name, Command command, List<String> arguments) {
    Parser parser = new Parser(Map.of(name, command), "");
    String[] call = Stream.concat(Stream.of(name), arguments.stream()).toArray(String[]::new);
    try {
      return fillIn(command, parser.line.parseArgs(call).subcommand());
    } catch (ParameterException e) {
      throw new UsageException(parser.explain(e), e);
    }
  }

  private static List<String> fillIn(Command command, ParseResult called) {
    for (Option option : command.options()) {
      OptionSpec given = called.matchedOption(option.name);
      if (given != null) {
        option.values.addAll(option.label == null ? List.of("") : given.originalStringValues());
      }
    }
    List<PositionalParamSpec> operands = called.commandSpec().positionalParameters();
    return operands.isEmpty() ? List.of() : operands.get(0).originalStringValues();
  }

  /** {@code help run} means {@code run --help}. */
  private static String[] withHelpAsOption(String[] arguments) {
    if (arguments.length == 0 || !arguments[0].equals("help")) {
      return arguments;
    }
    return arguments.length == 1 ? new String[] {"--help"} : new String[] {arguments[1], "--help"};
  }

  private String explain(ParameterException mistake) {
    if (!(mistake instanceof UnmatchedArgumentException unmatched)) {
      return String.valueOf(mistake.getMessage());
    }
    String word = unmatched.getUnmatched().get(0);
    CommandSpec called = mistake.getCommandLine().getCommandSpec();
    if (!unmatched.isUnknownOption()) {
      return called.parent() == null
          ? "unknown command '" + word + "'"
          : "'" + word + "' is one operand too many for " + called.name();
    }
    String option = word.split("=", 2)[0];
    List<String> owners =
        line.getSubcommands().values().stream()
            .map(CommandLine::getCommandSpec)
            .filter(command -> command.optionsMap().containsKey(option))
            .map(CommandSpec::name)
            .toList();
    return owners.isEmpty()
        ? "unknown option '" + option + "'"
        : option + " goes after one of these commands: " + String.join(", ", owners);
  }

  private static CommandSpec newSpec(String summary) {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage().description(summary).sortOptions(false).abbreviateSynopsis(true);
    spec.usageMessage().width(100).longOptionsMaxWidth(34);
    spec.parser().overwrittenOptionsAllowed(true);
    return spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Print this help.").build());
  }

  private static CommandSpec specOf(Command command) {
    Command.Usage usage = command.usage();
    CommandSpec spec = newSpec(usage.summary());
    boolean many = usage.most() > 1;
    if (usage.most() > 0) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .paramLabel(usage.operands())
              .description(usage.aboutOperands())
              .type(many ? String[].class : String.class)
              .index(many ? "0..*" : "0")
              .arity(usage.fewest() + (many ? "..*" : "..1"))
              .required(usage.fewest() > 0)
              .build());
    }
    for (Option option : command.options()) {
      OptionSpec.Builder builder =
          OptionSpec.builder(option.name).description(option.description.replace("%", "%%"));
      if (option.label != null) {
        builder.paramLabel(option.label).type(String.class);
      }
      spec.addOption(builder.build());
    }
    return spec;
  }
}
