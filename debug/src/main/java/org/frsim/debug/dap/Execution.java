package org.frsim.debug.dap;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.lsp4j.debug.ExitedEventArguments;
import org.eclipse.lsp4j.debug.OutputEventArguments;
import org.eclipse.lsp4j.debug.StoppedEventArguments;
import org.eclipse.lsp4j.debug.TerminatedEventArguments;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.frsim.core.port.OutputPort;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.server.Protocol.Parting;
import org.jspecify.annotations.Nullable;

/** Runs the board between requests, and tells the client what happens. */
final class Execution {
  static final int THREAD = 1;

  private static final int OUTPUT_CHUNK_BYTES = 4096;
  private static final Map<String, String> CATEGORY_OF_PORT =
      Map.of("uart0.tx", "stdout", "host.stdout", "stdout", "host.stderr", "stderr");

  private final Debugger debugger;
  private final Map<OutputPort, Consumer<byte[]>> taps = new HashMap<>();
  private final List<Runnable> events = new ArrayList<>();
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private String outputCategory = "stdout";
  private @Nullable IDebugProtocolClient client;
  private @Nullable Supplier<Halt> motion;
  private boolean over;
  private volatile @Nullable Parting parting;

  Execution(Debugger debugger) {
    this.debugger = debugger;
  }

  /** From now on the client also gets what the firmware prints. */
  void connect(IDebugProtocolClient remote) {
    client = remote;
    CATEGORY_OF_PORT.forEach(
        (name, category) -> {
          OutputPort port = debugger.machine().ports().outputs().get(name);
          if (port != null) {
            taps.put(port, bytes -> collect(category, bytes));
          }
        });
    taps.forEach(OutputPort::connect);
  }

  void disconnect() {
    taps.forEach(OutputPort::disconnect);
    parting = parting();
  }

  /** False if no motion has been asked for. */
  boolean move() {
    if (motion == null) {
      return false;
    }
    Halt halt = motion.get();
    motion = null;
    tellProblems();
    report(halt);
    return true;
  }

  /** How the session ends, if it ends now. */
  Parting parting() {
    Parting chosen = parting;
    return over || chosen == null ? Parting.ENDED : chosen;
  }

  /** The motion starts once the response is sent. */
  void start(Supplier<Halt> next) {
    if (motion != null) {
      throw new DebugException("The board is running.");
    } else if (over) {
      throw new DebugException("The firmware has ended.");
    }
    debugger.clearInterrupt();
    motion = next;
  }

  /** Sends events once the response is sent. */
  void later(Consumer<IDebugProtocolClient> event) {
    events.add(() -> event.accept(client()));
  }

  void afterResponse() {
    events.forEach(Runnable::run);
    events.clear();
    tellProblems();
  }

  void part(Parting how) {
    parting = how;
    debugger.interrupt();
  }

  /** The client ends the run, and then disconnects. */
  void terminate() {
    over = true;
    debugger.interrupt();
    client().terminated(new TerminatedEventArguments());
  }

  boolean hasParted() {
    return parting != null;
  }

  void say(String text) {
    send("console", text);
  }

  static StoppedEventArguments stopped(String reason) {
    StoppedEventArguments event = new StoppedEventArguments();
    event.setReason(reason);
    event.setThreadId(THREAD);
    event.setAllThreadsStopped(true);
    return event;
  }

  /** Debug information is read piece by piece, so any request or motion may come upon damage. */
  private void tellProblems() {
    debugger.inspector().takeProblems().forEach(problem -> say(problem + "\n"));
  }

  private void report(Halt halt) {
    flushOutput();
    if (parting != null || over) {
      return;
    } else if (!halt.note().isEmpty()) {
      say(halt.note() + "\n");
    }
    if (halt.kind() == Halt.Kind.EXITED) {
      over = true;
      ExitedEventArguments exit = new ExitedEventArguments();
      exit.setExitCode(halt.stop().status());
      client().exited(exit);
      client().terminated(new TerminatedEventArguments());
      return;
    }
    StoppedEventArguments event =
        stopped(
            switch (halt.kind()) {
              case BREAKPOINT -> "breakpoint";
              case WATCHPOINT -> "data breakpoint";
              case INTERRUPTED, LIMIT -> "pause";
              case HISTORY_BEGINS -> "entry";
              case FAILED -> "exception";
              default -> "step";
            });
    if (halt.breakpoint() != null) {
      event.setHitBreakpointIds(new Integer[] {halt.breakpoint().id()});
    } else if (halt.kind() == Halt.Kind.FAILED || halt.kind() == Halt.Kind.LIMIT) {
      event.setText(
          halt.kind() == Halt.Kind.LIMIT
              ? "The limit on instructions or time is reached."
              : halt.failure());
      say(event.getText() + "\n");
    }
    client().stopped(event);
  }

  private void collect(String category, byte[] bytes) {
    if (!category.equals(outputCategory)) {
      flushOutput();
      outputCategory = category;
    }
    output.writeBytes(bytes);
    if (output.size() >= OUTPUT_CHUNK_BYTES
        || (bytes.length > 0 && bytes[bytes.length - 1] == '\n')) {
      flushOutput();
    }
  }

  private void flushOutput() {
    if (output.size() > 0) {
      send(outputCategory, output.toString(StandardCharsets.UTF_8));
      output.reset();
    }
  }

  /** Editors obey escape sequences in their consoles, so control characters are made harmless. */
  private void send(String category, String text) {
    OutputEventArguments event = new OutputEventArguments();
    event.setCategory(category);
    event.setOutput(text.replaceAll("[\\p{Cc}&&[^\\t\\r\\n]]", "\uFFFD"));
    client().output(event);
  }

  private IDebugProtocolClient client() {
    return Objects.requireNonNull(client);
  }
}
