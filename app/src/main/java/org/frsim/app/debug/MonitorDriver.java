package org.frsim.app.debug;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Text;
import org.frsim.app.run.Run;
import org.frsim.core.Stop;
import org.frsim.core.port.OutputPort;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.monitor.Monitor;
import org.frsim.debug.monitor.MonitorCommand;
import org.frsim.support.Daemon;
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
  private final PrintStream out;

  /** The firmware shares standard output, and has left a line unfinished. */
  private boolean midLine;

  private MonitorDriver(Run run) {
    this.run = run;
    debugger = Debuggers.of(run);
    out = new PrintStream(run.console().out(), true, StandardCharsets.UTF_8);
    monitor = Monitor.local(debugger, this::print);
    for (String name : List.of("uart0.tx", "host.stdout")) {
      OutputPort port = run.machine().ports().outputs().get(name);
      if (port != null) {
        port.connect(
            bytes -> midLine = bytes.length == 0 ? midLine : bytes[bytes.length - 1] != '\n');
      }
    }
    monitor.add(MonitorCommand.of("save", "FILE", "Write a snapshot of this moment.", this::save));
  }

  static void install(Run run) {
    History.of(run);
    run.takeStdin();
    run.setDriver(ignored -> new MonitorDriver(run).drive());
  }

  private Stop drive() throws IOException {
    Lines terminal = run.console().isProcess() ? TerminalLines.open(monitor, debugger) : null;
    Lines lines = terminal != null ? terminal : new PipedLines(run.console().in());
    run.onClose(lines);
    debugger.inspector().takeProblems().forEach(run.console()::say);
    if (terminal != null) {
      carryOut(monitor::greet);
    }
    ExecutorService reader = Executors.newSingleThreadExecutor(Daemon.threads("monitor"));
    run.onClose(reader::shutdownNow);
    while (!monitor.isFinished()) {
      String line = awaitLine(lines, reader);
      if (line == null) {
        break;
      }
      debugger.clearInterrupt();
      carryOut(line.isBlank() && terminal != null ? monitor::repeat : () -> monitor.execute(line));
    }
    return Debuggers.ending(debugger);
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
    out.println((midLine ? "\n" : "") + Text.printable(line));
    midLine = false;
  }

  private void carryOut(Runnable command) {
    try {
      command.run();
    } catch (DebugException | FrsimException | InvalidPathException e) {
      run.console().printToErr(Text.printable(Text.cause(e)));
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
