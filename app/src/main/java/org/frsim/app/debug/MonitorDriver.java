package org.frsim.app.debug;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.frsim.app.cli.ReaderGoneException;
import org.frsim.app.run.Run;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.monitor.Monitor;
import org.frsim.debug.monitor.MonitorCommand;
import org.frsim.emulation.StopEvent;
import org.frsim.support.Daemon;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** {@code frsim debug}: the monitor on a terminal or a pipe. */
final class MonitorDriver {
  /** Where commands come from. */
  interface Lines extends AutoCloseable {
    /** Null at the end. */
    @Nullable String next() throws IOException;

    @Override
    default void close() throws IOException {}
  }

  private final Run run;
  private final Debugger debugger;
  private final Monitor monitor;
  private final boolean stopOnError;

  private MonitorDriver(Run run, boolean stopOnError) {
    this.stopOnError = stopOnError;
    this.run = run;
    debugger = Debuggers.of(run);

    monitor = Monitor.local(debugger, this::print);
    monitor.addDumpCommands();
    monitor.add(MonitorCommand.of("save", "FILE", "Write a snapshot of this moment.", this::save));
  }

  static void install(Run run, boolean stopOnError) {

    run.takeStdin();
    run.setDriver(() -> new MonitorDriver(run, stopOnError).drive());
  }

  private StopEvent drive() throws IOException {
    Lines terminal = run.console().isProcess() ? TerminalLines.open(monitor, debugger) : null;
    Lines lines = terminal != null ? terminal : new PipedLines(run.console().in());
    run.onClose(lines);
    debugger.inspector().takeProblems().forEach(run.console()::say);
    if (terminal != null) {
      carryOut(monitor::greet);
    }
    ExecutorService reader = Executors.newSingleThreadExecutor(Daemon.threads("monitor"));
    run.onClose(reader::shutdownNow);
    while (!monitor.isFinished() && !run.isInterrupted()) {
      String line = awaitLine(lines, reader);
      if (line == null) {
        break;
      }
      debugger.clearInterrupt();
      carryOut(line.isBlank() && terminal != null ? monitor::repeat : () -> monitor.execute(line));
    }
    if (monitor.isReadingCommands()) {
      carryOut(
          () -> {
            throw new DebugException(
                "The input ended before the \"end\" of a breakpoint's commands.");
          });
    }
    return Debuggers.ending(run);
  }

  /** Another thread waits for the user, so that this one can still serve the dashboard. */
  private @Nullable String awaitLine(Lines lines, ExecutorService reader) throws IOException {
    FutureTask<@Nullable String> line = new FutureTask<>(lines::next);
    reader.execute(line);
    reader.execute(debugger.inbox()::nudge);
    try {
      while (!line.isDone() && !run.isInterrupted()) {
        debugger.inbox().awaitOne();
      }
      return run.isInterrupted() ? null : line.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    } catch (ExecutionException e) {
      throw new IOException(
          "standard input: " + Text.cause(Objects.requireNonNullElse(e.getCause(), e)), e);
    }
  }

  private void print(String line) {
    try {
      run.console().printOnOwnLine(line);
    } catch (ReaderGoneException e) {
      run.fail("cannot write to standard output: Broken pipe");
    } catch (UsageException e) {
      run.fail(Text.cause(e));
    }
  }

  private void carryOut(Runnable command) {
    try {
      command.run();
    } catch (DebugException | UsageException | InvalidPathException e) {
      run.console().printToErr(Text.printable(Text.cause(e)));
      if (stopOnError) {
        run.fail("a command failed");
      }
    }
    debugger.inspector().takeProblems().forEach(run.console()::say);
  }

  private void save(String file) {
    if (file.isEmpty()) {
      throw new DebugException("A file name is required.");
    }
    SavedRuns.save(run, Path.of(file));
  }
}
