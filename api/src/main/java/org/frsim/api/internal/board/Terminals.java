package org.frsim.api.internal.board;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.api.Terminal;
import org.frsim.api.internal.Target;
import org.frsim.core.port.OutputPort;
import org.frsim.emulation.semihosting.Semihosting;

/** A board's terminals, which keep its output from power-on. */
final class Terminals {
  static final String STDIO = "stdio";

  private final Target target;
  private final Map<String, PortTerminal> byName = new LinkedHashMap<>();

  Terminals(Target target, Waiter waiter) {
    this.target = target;
    Map<String, OutputPort> outputs = target.machine().ports().outputs();
    for (String uart : List.of("uart0", "uart1")) {
      OutputPort tx = outputs.get(uart + ".tx");
      if (tx != null) {
        PortTerminal terminal =
            new PortTerminal(uart, waiter, Feed.into(target, uart + ".rx", uart)::add);
        tx.connect(terminal);
        byName.put(uart, terminal);
      }
    }
    OutputPort out = outputs.get(Semihosting.STDOUT_PORT);
    OutputPort err = outputs.get(Semihosting.STDERR_PORT);
    if (out != null && err != null) {
      Typed typed = new Typed();
      target.setHostInput(typed);
      PortTerminal terminal = new PortTerminal(STDIO, waiter, typed::add);
      out.connect(terminal);
      err.connect(terminal);
      byName.put(STDIO, terminal);
    }
  }

  Terminal named(String name) {
    Terminal terminal = byName.get(name);
    if (terminal == null) {
      throw Feed.lacking(target, name.equals(STDIO) ? "host calls" : name);
    }
    return terminal;
  }

  Map<String, PortTerminal> all() {
    return byName;
  }

  /** Input for host calls. When all that was typed has been read, it is at its end. */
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
