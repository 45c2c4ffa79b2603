package org.frsim.app.parts;

import java.io.ByteArrayOutputStream;
import java.net.Socket;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.frsim.devices.exif.HostMessages;
import org.jspecify.annotations.Nullable;

/**
 * Frames on their way to the host. Flow control bounds the data and register values here. Pin
 * changes have no flow control, so a client that falls far behind gets the present levels instead.
 */
final class HostOutbox {
  private static final int MOST_BYTES_WITH_PINS = 1 << 20;
  private static final long LAST_WAIT_NANOS = 2_000_000_000;

  /** Frames taken together, and how many FIFO bytes and register values they hold. */
  static final class Batch {
    final ByteArrayOutputStream frames = new ByteArrayOutputStream();
    int dataBytes;
    int registers;
  }

  private final byte[] levels;
  private Batch waiting = new Batch();
  private @Nullable Socket client;
  private boolean levelsOwed;
  private boolean sending;

  HostOutbox(int pinCount) {
    levels = new byte[pinCount];
  }

  /** Takes a message from the host interface. */
  synchronized void addFromInterface(byte[] message) {
    byte[] payload = Arrays.copyOfRange(message, 1, message.length);
    if (message[0] == HostMessages.DATA) {
      waiting.dataBytes += payload.length;
    } else {
      waiting.registers++;
    }
    add(message[0], payload);
  }

  /** Takes a message from the pins. */
  synchronized void addPinChange(byte[] message) {
    levels[message[0]] = message[1];
    levelsOwed |= client == null || waiting.frames.size() >= MOST_BYTES_WITH_PINS;
    if (!levelsOwed) {
      add(HostMessage.PIN, message);
    }
  }

  synchronized void connect(Socket next) {
    client = next;
    addLevels();
  }

  synchronized void disconnect(Socket gone) {
    if (gone.equals(client)) {
      client = null;
      notifyAll();
    }
  }

  /** Waits for frames. Null once the socket is no longer the client. */
  synchronized @Nullable Batch take(Socket socket) throws InterruptedException {
    sending = false;
    notifyAll();
    while (socket.equals(client) && waiting.frames.size() == 0) {
      wait();
    }
    if (!socket.equals(client)) {
      return null;
    }
    if (levelsOwed) {
      addLevels();
    }
    Batch batch = waiting;
    waiting = new Batch();
    sending = true;
    return batch;
  }

  /** Gives a client a moment to get what is left. */
  synchronized void drain() throws InterruptedException {
    long deadline = System.nanoTime() + LAST_WAIT_NANOS;
    while (client != null
        && (sending || waiting.frames.size() > 0)
        && System.nanoTime() < deadline) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  private void addLevels() {
    levelsOwed = false;
    for (int pin = 0; pin < levels.length; pin++) {
      add(HostMessage.PIN, new byte[] {(byte) pin, levels[pin]});
    }
  }

  private void add(byte kind, byte[] payload) {
    waiting.frames.writeBytes(new HostMessage(kind, payload).bytes());
    notifyAll();
  }
}
