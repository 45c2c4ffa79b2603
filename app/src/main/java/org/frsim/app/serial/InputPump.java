package org.frsim.app.serial;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.frsim.core.port.Ports;
import org.frsim.core.port.Source;
import org.frsim.support.Daemon;
import org.jspecify.annotations.Nullable;

/** Feeds a host stream to the board. It stops reading while the board lags, so nothing is lost. */
final class InputPump implements Source {
  private static final int CHUNK_BYTES = 256;
  private static final int MAX_CHUNKS = 256;

  private final Ports ports;
  private final Deque<byte[]> chunks = new ArrayDeque<>();
  private boolean ended;

  InputPump(Ports ports) {
    this.ports = ports;
  }

  /** Null at the end of the stream, or if it fails. */
  static byte @Nullable [] readChunk(InputStream in) {
    try {
      byte[] chunk = new byte[CHUNK_BYTES];
      int count = in.read(chunk);
      return count < 0 ? null : Arrays.copyOf(chunk, count);
    } catch (IOException e) {
      return null;
    }
  }

  /** Reads the pump's only stream on a thread of its own. */
  void start(String name, InputStream in) {
    Daemon.start(
        name + "-in",
        () -> {
          carry(in);
          end();
        });
  }

  /** Returns at the end of the stream. */
  void carry(InputStream in) throws InterruptedException {
    for (byte[] chunk = readChunk(in); chunk != null; chunk = readChunk(in)) {
      put(chunk);
    }
  }

  /** Waits a while for the first bytes, or for the end. */
  synchronized void await(long millis) {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    try {
      while (chunks.isEmpty() && !ended && System.nanoTime() < deadline) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** As {@link InputStream#read(byte[], int, int)}. */
  synchronized int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      while (chunks.isEmpty() && !ended) {
        wait();
      }
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
    byte[] chunk = poll();
    if (chunk == null) {
      return -1;
    }
    int count = Math.min(length, chunk.length);
    System.arraycopy(chunk, 0, buffer, offset, count);
    if (count < chunk.length) {
      chunks.addFirst(Arrays.copyOfRange(chunk, count, chunk.length));
    }
    return count;
  }

  @Override
  public synchronized byte @Nullable [] poll() {
    notifyAll();
    return chunks.poll();
  }

  @Override
  public synchronized boolean isExhausted() {
    return ended && chunks.isEmpty();
  }

  private synchronized void put(byte[] chunk) throws InterruptedException {
    while (chunks.size() >= MAX_CHUNKS) {
      wait();
    }
    chunks.add(chunk);
    notifyAll();
    ports.wake();
  }

  private synchronized void end() {
    ended = true;
    notifyAll();
    ports.wake();
  }
}
