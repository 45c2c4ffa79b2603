package org.frsim.app;

import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.app.debug.DebugOptions;
import org.frsim.app.debug.EditorSignals;
import org.frsim.app.debug.LaunchConfiguration;
import org.frsim.app.run.ExitStatus;
import org.frsim.core.state.StateException;
import org.frsim.debug.DebugException;
import org.frsim.debug.dap.DapProtocol;
import org.frsim.debug.dap.Launcher;
import org.frsim.images.ImageException;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/**
 * {@code frsim dap}: a debug adapter on the standard streams. Each launch is a {@code frsim run}
 * whose output goes to the editor. The firmware's exit status goes there too, so frsim's own is 0.
 */
final class DapCommand implements Command {
  private final Console console;

  DapCommand(Console console) {
    this.console = console;
  }

  @Override
  public Usage usage() {
    return new Usage(
        "Serve an editor on standard input and output (Debug Adapter Protocol).", "", "", 0, 0);
  }

  @Override
  public List<Option> options() {
    return List.of();
  }

  @Override
  public int execute(List<String> operands) {
    if (console.isTerminal()) {
      console.say("this command is for an editor to start; at a terminal, try 'frsim debug'");
    }
    try {
      // A run that is still being closed holds up the exit until its files are written.
      new DapProtocol(() -> EditorSignals.onSignal(console, () -> System.exit(0)))
          .serve(this::run, console.in(), console.out());
      return 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return ExitStatus.INTERRUPTED;
    }
  }

  private int run(Launcher.Launch launch) {
    Console editor =
        new Console(
            InputStream.nullInputStream(),
            launch.out(),
            new PrintStream(launch.err(), true, StandardCharsets.UTF_8),
            console.isProcess());
    Command run =
        new RunCommand(editor, "", Features.with(DebugOptions.underEditor(launch.driver())));
    try {
      return run.execute(new LaunchConfiguration(launch.configuration()).applyTo(run, editor));
    } catch (UsageException
        | ImageException
        | StateException
        | UncheckedIOException
        | InvalidPathException e) {
      throw new DebugException(Text.printable(Text.cause(e)));
    }
  }
}
