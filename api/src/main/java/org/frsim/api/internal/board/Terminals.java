package org.frsim.api.internal.board;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.frsim.api.Terminal;
import org.frsim.core.port.OutputPort;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.emulation.EmulatedBoard;

/** A board's terminals, which keep its output from power-on. */
final class Terminals {
  static final String STDIO = "stdio";

  private final EmulatedBoard board;
  private final Map<String, PortTerminal> byName = new LinkedHashMap<>();

  Terminals(EmulatedBoard board, Waiter waiter) {
    this.board = board;
    for (SerialConnector port : board.connectors().serialPorts()) {
      PortTerminal terminal = new PortTerminal(port.name(), waiter, new SerialInput(board, port));
      port.fromBoard().connect(terminal);
      byName.put(port.name(), terminal);
    }
    OutputPort out = board.standardOutput();
    OutputPort err = board.standardError();
    if (out != null && err != null) {
      Typed typed = new Typed();
      board.setHostInput(typed);
      PortTerminal terminal = new PortTerminal(STDIO, waiter, typed::add);
      out.connect(terminal);
      err.connect(terminal);
      byName.put(STDIO, terminal);
    }
  }

  Terminal named(String name) {
    return Harness.present(
        board, byName.get(name.toLowerCase(Locale.ROOT)), name.equals(STDIO) ? "host calls" : name);
  }

  /** Chips name their serial ports differently, but each name ends with the port's number. */
  Terminal numbered(int number) {
    return named(
        byName.keySet().stream()
            .filter(name -> name.matches("\\D+" + number))
            .findFirst()
            .orElse("uart" + number));
  }

  Terminal console() {
    SerialConnector console = board.connectors().console();
    return named(console == null ? STDIO : console.name());
  }

  Map<String, PortTerminal> all() {
    return byName;
  }

  /** Input for semihosting. When all that was typed has been read, it is at its end. */
  private static final class Typed extends InputStream {
    private final Deque<ByteArrayInputStream> pieces = new ArrayDeque<>();

    void add(byte[] bytes) {
      pieces.add(new ByteArrayInputStream(bytes.clone()));
    }

    @Override
    public int read() {
      return next().read();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
      return next().read(buffer, offset, length);
    }

    private ByteArrayInputStream next() {
      while (!pieces.isEmpty() && pieces.element().available() == 0) {
        pieces.remove();
      }
      return pieces.isEmpty() ? new ByteArrayInputStream(new byte[0]) : pieces.element();
    }
  }
}
