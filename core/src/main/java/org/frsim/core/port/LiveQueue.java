package org.frsim.core.port;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue from any host thread to an input port. When it is full, the sender waits or is
 * refused.
 */
public final class LiveQueue implements Source {
  private final Ports ports;
  private final BlockingQueue<byte[]> messages;
  private volatile boolean closed;

  LiveQueue(Ports ports, int capacity) {
    this.ports = ports;
    this.messages = new ArrayBlockingQueue<>(capacity);
  }

  /** Waits for room. Never call it on the board's own thread. */
  public void put(byte[] message) throws InterruptedException {
    messages.put(message);
    ports.wake();
  }

  /** Returns false, taking nothing, if there is no room. */
  public boolean offer(byte[] message) {
    boolean taken = messages.offer(message);
    ports.wake();
    return taken;
  }

  /** Says that nothing more will be put. What is queued is still delivered. */
  public void close() {
    closed = true;
    ports.wake();
  }

  @Override
  public byte @Nullable [] poll() {
    return messages.poll();
  }

  @Override
  public boolean isExhausted() {
    return closed && messages.isEmpty();
  }
}
