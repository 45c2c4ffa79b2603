package org.frsim.net.host;

import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.frsim.net.Ethernet;
import org.frsim.net.NetException;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;

/** One connection that carries frames, each after its length in four big-endian bytes. */
final class StreamPeer {
  /**
   * The largest frame that QEMU sends. A greater length means that the peer speaks another
   * protocol.
   */
  private static final int MAX_LENGTH = 69_632;

  private static final int MAX_UNSENT = 1 << 20;

  private final ByteBuffer input = ByteBuffer.allocate(4 + MAX_LENGTH).flip();
  private final Queue<ByteBuffer> unsent = new ArrayDeque<>();
  private final SocketChannel channel;
  private final HostSockets.Handle handle;
  private final NetScheduler.Timer wireBusy;
  private final NetLog log;
  private final Consumer<byte[]> network;
  private final Consumer<String> ended;
  private int unsentBytes;
  private boolean writeFailed;

  StreamPeer(
      NetScheduler scheduler,
      NetLog log,
      HostSockets sockets,
      SocketChannel channel,
      Consumer<byte[]> network,
      Consumer<String> ended)
      throws IOException {
    this.channel = channel;
    this.log = log;
    this.network = network;
    this.ended = ended;
    wireBusy = scheduler.newTimer(this::serve);
    handle = sockets.register(channel, this::serve);
    if (channel.supportedOptions().contains(StandardSocketOptions.TCP_NODELAY)) {
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }
    waitForHost();
  }

  void send(byte[] frame) {
    if (writeFailed || unsentBytes + 4 + frame.length > MAX_UNSENT) {
      log.dropped("the peer is not reading");
      return;
    }
    unsent.add(ByteBuffer.allocate(4 + frame.length).putInt(frame.length).put(frame).flip());
    unsentBytes += 4 + frame.length;
    if (unsent.size() == 1) {
      write();
      waitForHost();
    }
  }

  private void serve() {
    write();
    try {
      if (!wireBusy.isPending() && !passFrame()) {
        int count = channel.read(input.compact());
        input.flip();
        if (count < 0) {
          end("the peer disconnected");
        } else {
          passFrame();
        }
      }
    } catch (IOException e) {
      end(NetException.describe(e));
    }
    waitForHost();
  }

  /**
   * Reads frames no faster than the wire carries them. The rest stay in the socket as backpressure.
   */
  private boolean passFrame() throws IOException {
    if (input.remaining() < 4) {
      return false;
    }
    int length = input.getInt(input.position());
    if (length < 0 || length > MAX_LENGTH) {
      throw new IOException(
          "the peer announced a frame of "
              + Integer.toUnsignedString(length)
              + " bytes, so it is not sending a 4-byte big-endian length before each frame");
    }
    if (input.remaining() < 4 + length) {
      return false;
    }
    byte[] frame = new byte[input.getInt()];
    input.get(frame);
    wireBusy.after(Ethernet.wireNanos(length));
    if (Ethernet.admits(length, log)) {
      network.accept(Ethernet.padded(frame));
    }
    return true;
  }

  /** Writes one frame at a time, so that an attempt on a full socket is cheap. */
  private void write() {
    try {
      while (!unsent.isEmpty()) {
        unsentBytes -= channel.write(unsent.element());
        if (unsent.element().hasRemaining()) {
          return;
        }
        unsent.remove();
      }
    } catch (IOException e) {
      // The peer's last frames can still be read. The reader closes the connection at their end.
      writeFailed = true;
      unsent.clear();
    }
  }

  private void waitForHost() {
    handle.want(
        (wireBusy.isPending() ? 0 : SelectionKey.OP_READ)
            | (unsent.isEmpty() ? 0 : SelectionKey.OP_WRITE));
  }

  private void end(String cause) {
    if (input.hasRemaining()) {
      log.dropped("the stream broke off within a frame");
    }
    wireBusy.cancel();
    handle.close();
    ended.accept(cause);
  }
}
