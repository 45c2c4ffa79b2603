package org.frsim.app.dashboard;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.port.LiveQueue;
import org.frsim.core.port.OutputPort;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * A terminal on each of a board's serial ports, and one for semihosting. Like a real terminal, each
 * keeps what it has received when the board goes back in time.
 */
final class Terminals {
  private static final String SEMIHOSTING = "host";
  private static final int KEPT_BYTES = 1 << 16;
  private static final int QUEUED_INPUTS = 1024;

  /**
   * @param text in Base64, as a UART's bytes need not be whole characters
   * @param unanswered how many bytes at its end no other page has had. Only in these does the page
   *     answer queries, such as that for the cursor's position.
   */
  record Output(String name, boolean takesInput, long next, String text, long unanswered) {}

  private static final class Terminal {
    final EventLog<Byte> output = new EventLog<>(KEPT_BYTES);
    @Nullable LiveQueue input;
    long answeredUpTo;
  }

  /** The console comes first, as the page opens on the first terminal. */
  private final Map<String, Terminal> terminals = new LinkedHashMap<>();

  Terminals(EmulatedBoard board) {
    SerialConnector console = board.connectors().console();
    if (console != null) {
      terminal(console.name());
    }
    for (SerialConnector port : board.connectors().serialPorts()) {
      listen(port.name(), port.fromBoard());
      terminal(port.name()).input = port.toBoard().connectQueue(QUEUED_INPUTS);
    }
    listen(SEMIHOSTING, board.standardOutput());
    listen(SEMIHOSTING, board.standardError());
  }

  /** Any thread may call it. */
  void type(String name, byte[] bytes) {
    Terminal terminal = terminals.get(name);
    if (terminal == null || terminal.input == null || !terminal.input.offer(bytes)) {
      throw new UsageException("The board is not taking this input.");
    }
  }

  /** The request holds, under each terminal's name, how much of its output the page has. */
  List<Output> outputFor(Request request) {
    List<Output> outputs = new ArrayList<>();
    terminals.forEach(
        (name, terminal) -> {
          EventLog.Batch<Byte> batch = terminal.output.since(request.number(name), KEPT_BYTES);
          ByteBuffer bytes = ByteBuffer.allocate(batch.items().size());
          batch.items().forEach(bytes::put);
          // A page that has just opened does not answer what was asked before.
          long unanswered = 0;
          if (request.has(name)) {
            unanswered = Math.min(bytes.capacity(), batch.next() - terminal.answeredUpTo);
            terminal.answeredUpTo = batch.next();
          }
          outputs.add(
              new Output(
                  name,
                  terminal.input != null,
                  batch.next(),
                  Base64.getEncoder().encodeToString(bytes.array()),
                  unanswered));
        });
    return outputs;
  }

  private Terminal terminal(String name) {
    return terminals.computeIfAbsent(name, key -> new Terminal());
  }

  private void listen(String name, @Nullable OutputPort port) {
    if (port != null) {
      EventLog<Byte> output = terminal(name).output;
      port.connect(
          bytes -> {
            for (int i = Math.max(0, bytes.length - KEPT_BYTES); i < bytes.length; i++) {
              output.add(bytes[i]);
            }
          });
    }
  }
}
