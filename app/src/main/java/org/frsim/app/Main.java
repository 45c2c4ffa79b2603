package org.frsim.app;

import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Parser;
import org.frsim.app.cli.QuickParser;
import org.frsim.app.cli.ReaderGoneException;
import org.frsim.app.registers.RegistersCommand;
import org.frsim.app.run.ExitStatus;
import org.frsim.core.state.StateException;
import org.frsim.images.ImageException;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** The entry point. */
public final class Main {
  private static final List<String> COMMANDS =
      List.of(
          "demo", "run", "debug", "dap", "test", "probe", "info", "disasm", "export", "registers");

  private Main() {}

  public static void main(String[] arguments) {
    Console console = Console.ofProcess();
    Thread.setDefaultUncaughtExceptionHandler(new FatalErrorHandler(console));
    System.exit(execute(arguments, console));
  }

  /** Returns the exit status. */
  public static int execute(String[] arguments, Console console) {
    int status = executeCommand(arguments, console);
    // Output that stderr has lost cannot be reported, but must not pass for success.
    return console.err().checkError() ? ExitStatus.USAGE_ERROR : status;
  }

  private static int executeCommand(String[] arguments, Console console) {
    try {
      Command command = arguments.length > 0 ? command(arguments[0], console) : null;
      List<String> operands = command == null ? null : QuickParser.read(command, arguments);
      if (command != null && operands != null) {
        return command.execute(operands);
      }
      return parser(console).execute(arguments, console);
    } catch (ReaderGoneException e) {
      return ExitStatus.USAGE_ERROR;
    } catch (UsageException
        | ImageException
        | StateException
        | UncheckedIOException
        | InvalidPathException e) {
      console.say(Text.cause(e));
      return ExitStatus.USAGE_ERROR;
    }
  }

  static Parser parser(Console console) {
    Map<String, Command> commands = new LinkedHashMap<>();
    for (String name : COMMANDS) {
      commands.put(name, Objects.requireNonNull(command(name, console)));
    }
    String version = Main.class.getPackage().getImplementationVersion();
    return new Parser(commands, Objects.requireNonNullElse(version, "(unpackaged)"));
  }

  private static @Nullable Command command(String name, Console console) {
    return switch (name) {
      case "demo" -> new DemoCommand(console);
      case "run" -> new RunCommand(console, "Run firmware.", Features.all());
      case "debug" ->
          new RunCommand(
              console, "Debug firmware under a monitor like GDB.", Features.underMonitor());
      case "dap" -> new DapCommand(console);
      case "test" -> new TestCommand(console);
      case "probe" -> new ProbeCommand(console);
      case "info" -> new InfoCommand(console);
      case "disasm" -> new DisasmCommand(console);
      case "export" -> new ExportCommand(console);
      case "registers" -> new RegistersCommand(console);
      default -> null;
    };
  }
}
