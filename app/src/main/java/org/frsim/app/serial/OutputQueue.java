package org.frsim.app.serial;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Output on its way to a peer. The board waits for a peer that is slow. For one that is absent or
 * has stopped reading, the newest bytes are kept and the rest counted.
 */
final class OutputQueue implements Consumer<byte[]> {
  static final int CAPACITY = 64 << 10;

  private static final int CHUNK_BYTES = 1024;
  private static final long PATIENCE_NANOS = 2_000_000_000;

  private final byte[] ring = new byte[CAPACITY];
  private long added;
  private long taken;
  private long dropped;
  private boolean writing;
  private boolean stalled;
  private boolean hadPeer;
  private @Nullable OutputStream peer;

  @Override
  public synchronized void accept(byte[] message) {
    for (byte value : message) {
      if (added - taken == CAPACITY && !awaitPeer(() -> added - taken < CAPACITY)) {
        taken++;
        dropped++;
      }
      ring[(int) (added++ % CAPACITY)] = value;
      notifyAll();
    }
  }

  synchronized void setPeer(OutputStream out) {
    peer = out;
    hadPeer = true;
    stalled = false;
    notifyAll();
  }

  /** Returns when the peer has gone, or another has taken its place. */
  void sendTo(OutputStream out) throws InterruptedException {
    try {
      for (byte[] chunk = take(out); chunk != null; chunk = take(out)) {
        out.write(chunk);
      }
    } catch (IOException e) {
      leave(out);
    }
  }

  /** Waits for the peer to get what is left, and returns how many bytes were ever dropped. */
  synchronized long drain() throws InterruptedException {
    // A short program can be over before its first peer has had the time to connect.
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (!hadPeer && added > 0 && System.nanoTime() < deadline) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    boolean flowing = true;
    while (flowing && (added > taken || writing)) {
      long before = taken;
      flowing = awaitPeer(() -> taken > before || (added == taken && !writing));
    }
    return dropped + added - taken;
  }

  private synchronized byte @Nullable [] take(OutputStream out) throws InterruptedException {
    writing = false;
    notifyAll();
    while (out.equals(peer) && added == taken) {
      wait();
    }
    if (!out.equals(peer)) {
      return null;
    }
    int from = (int) (taken % CAPACITY);
    int count = (int) Math.min(Math.min(added - taken, CHUNK_BYTES), CAPACITY - from);
    taken += count;
    writing = true;
    stalled = false;
    notifyAll();
    return Arrays.copyOfRange(ring, from, from + count);
  }

  private synchronized void leave(OutputStream out) {
    if (out.equals(peer)) {
      peer = null;
      writing = false;
      notifyAll();
    }
  }

  private boolean awaitPeer(BooleanSupplier done) {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    try {
      while (peer != null && !stalled && !done.getAsBoolean()) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        stalled = System.nanoTime() >= deadline;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return done.getAsBoolean();
  }
}
