package org.frsim.api.internal.board;

import java.util.ArrayDeque;
import java.util.Deque;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Ports;
import org.frsim.core.port.Source;
import org.frsim.emulation.EmulatedBoard;
import org.jspecify.annotations.Nullable;

/** Messages that a test has queued for an input port. More may always come. */
final class QueuedInput implements Source {
  private final Ports ports;
  private final Deque<byte[]> messages = new ArrayDeque<>();

  QueuedInput(EmulatedBoard board, InputPort port) {
    ports = board.machine().ports();
    port.connect(this);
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
