package org.frsim.api.internal.board;

import java.util.ArrayDeque;
import java.util.Deque;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Target;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Ports;
import org.frsim.core.port.Source;
import org.jspecify.annotations.Nullable;

/** Messages that a test has queued for an input port. */
final class Feed implements Source {
  private final Ports ports;
  private final Deque<byte[]> messages = new ArrayDeque<>();

  Feed(Ports ports) {
    this.ports = ports;
  }

  static Feed into(Target target, String portName, String what) {
    Feed feed = new Feed(target.machine().ports());
    port(target, portName, what).connect(feed);
    return feed;
  }

  /** Refuses a board that lacks the port, saying that it has no {@code what}. */
  static InputPort port(Target target, String portName, String what) {
    InputPort port = target.machine().ports().inputs().get(portName);
    if (port == null) {
      throw lacking(target, what);
    }
    return port;
  }

  static FrsimException lacking(Target target, String what) {
    return new FrsimException("the board " + target.name() + " has no " + what);
  }

  void add(byte[] message) {
    messages.add(message.clone());
    ports.wake();
  }

  @Override
  public byte @Nullable [] poll() {
    return messages.poll();
  }

  @Override
  public boolean isExhausted() {
    return false;
  }
}
