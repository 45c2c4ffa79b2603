package org.frsim.debug.dap;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.lsp4j.debug.OutputEventArguments;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.frsim.core.port.OutputPort;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.Debugger;
import org.frsim.debug.RunControl;
import org.frsim.support.Daemon;
import org.jspecify.annotations.Nullable;

/**
 * The editor's console. A UART sends a byte at a time, so text is gathered for a moment and sent as
 * one event. Any thread may write.
 */
final class Output implements AutoCloseable {
  private static final int GATHER_MILLIS = 20;
  private static final int MAX_GATHERED_CHARACTERS = 4096;

  private final IDebugProtocolClient client;
  private final ScheduledExecutorService timer =
      new ScheduledThreadPoolExecutor(1, Daemon.threads("dap-output"));
  private final List<Runnable> disconnections = new ArrayList<>();
  private final StringBuilder gathered = new StringBuilder();
  private String gatheredCategory = "";
  private boolean flushScheduled;
  private boolean colours;

  Output(IDebugProtocolClient client) {
    this.client = client;
  }

  synchronized void setColours(boolean clientShowsThem) {
    colours = clientShowsThem;
  }

  /** Sends a line of frsim's own. */
  synchronized void say(String line) {
    log(line);
    flush();
  }

  /** The same for lines that may come by the thousand. */
  void log(String line) {
    write("console", new TerminalText(""), (line + "\n").getBytes(StandardCharsets.UTF_8));
  }

  /** A stream whose text is shown in this category, such as {@code stdout}. */
  OutputStream stream(String category) {
    TerminalText text = new TerminalText("");
    return new OutputStream() {
      @Override
      public void write(int octet) {
        write(new byte[] {(byte) octet}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        Output.this.write(category, text, Arrays.copyOfRange(bytes, offset, offset + length));
      }
    };
  }

  /**
   * Shows what the boards print. Lines from a board other than the selected one start with its
   * name.
   *
   * @param onlyOtherConsoles whether the rest already comes through {@link #stream}
   */
  void listenTo(Debugger debugger, boolean onlyOtherConsoles) {
    for (DebuggedBoard board : debugger.boards()) {
      RunControl.Outputs ports = board.outputs();
      boolean selected = board == debugger.selected();
      String prefix = selected ? "" : "[" + board.name() + "] ";
      if (!onlyOtherConsoles || !selected) {
        listenTo(ports.console(), "stdout", prefix);
      }
      if (!onlyOtherConsoles) {
        listenTo(ports.standardOutput(), "stdout", prefix);
        listenTo(ports.standardError(), "stderr", prefix);
      }
    }
  }

  void stopListening() {
    disconnections.forEach(Runnable::run);
    disconnections.clear();
  }

  synchronized void flush() {
    if (!gathered.isEmpty()) {
      OutputEventArguments event = new OutputEventArguments();
      event.setCategory(gatheredCategory);
      event.setOutput(gathered.toString());
      gathered.setLength(0);
      client.output(event);
    }
  }

  @Override
  public synchronized void close() {
    stopListening();
    timer.shutdownNow();
  }

  private void listenTo(@Nullable OutputPort port, String category, String prefix) {
    if (port != null) {
      TerminalText text = new TerminalText(prefix);
      Consumer<byte[]> listener = bytes -> write(category, text, bytes);
      port.connect(listener);
      disconnections.add(() -> port.disconnect(listener));
    }
  }

  private synchronized void write(String category, TerminalText text, byte[] bytes) {
    if (!category.equals(gatheredCategory)) {
      flush();
      gatheredCategory = category;
    }
    gathered.append(text.convert(bytes, colours));
    if (gathered.length() >= MAX_GATHERED_CHARACTERS) {
      flush();
    } else if (!flushScheduled && !timer.isShutdown()) {
      flushScheduled = true;
      var unused = timer.schedule(this::flushOnTime, GATHER_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private synchronized void flushOnTime() {
    flushScheduled = false;
    flush();
  }
}
