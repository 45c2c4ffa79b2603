package org.frsim.net.host;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.frsim.net.Endpoint;
import org.frsim.net.Ethernet;
import org.frsim.net.NetException;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.jspecify.annotations.Nullable;

/** Frames over a socket, as QEMU's stream back end carries them. There is one peer at a time. */
public final class StreamEndpoint implements Endpoint {
  private static final int CONNECT_TIMEOUT_MILLIS = 10_000;
  private static final int MAX_NOTICES = 20;

  private interface Dialler {
    SocketChannel dial() throws IOException;
  }

  private final NetScheduler scheduler;
  private final NetLog log;
  private final Consumer<byte[]> network;
  private final HostSockets sockets;
  private @Nullable Listener listener;
  private @Nullable StreamPeer peer;
  private boolean stripsPadding;
  private int peersLost;

  private StreamEndpoint(NetScheduler scheduler, NetLog log, Consumer<byte[]> network) {
    this.scheduler = scheduler;
    this.log = log;
    this.network = network;
    sockets = new HostSockets(scheduler);
  }

  /** The board runs without waiting for a peer. When one disconnects, the next is accepted. */
  public static StreamEndpoint listen(
      NetScheduler scheduler, NetLog log, InetSocketAddress address, Consumer<byte[]> network) {
    StreamEndpoint end = new StreamEndpoint(scheduler, log, network);
    try {
      end.listener =
          new Listener(scheduler, end.sockets, address, () -> end.peer != null, end::adopt);
    } catch (IOException e) {
      end.close();
      throw new NetException("cannot listen on " + HostSockets.format(address), e);
    }
    log.notice("listening for a frame stream on " + HostSockets.format(end.listener.address()));
    return end;
  }

  public static StreamEndpoint connect(
      NetScheduler scheduler, NetLog log, String host, int port, Consumer<byte[]> network) {
    return new StreamEndpoint(scheduler, log, network)
        .connect(host + ":" + port, () -> dial(host, port));
  }

  /**
   * Connects to a Unix domain socket, the only kind that passt offers. Debian 12's passt ignores a
   * frame that is longer than its IPv4 packet, so here frames go without their padding.
   */
  public static StreamEndpoint connect(
      NetScheduler scheduler, NetLog log, Path socket, Consumer<byte[]> network) {
    StreamEndpoint end = new StreamEndpoint(scheduler, log, network);
    end.stripsPadding = true;
    return end.connect(
        socket.toString(), () -> SocketChannel.open(UnixDomainSocketAddress.of(socket)));
  }

  private StreamEndpoint connect(String peerName, Dialler dialler) {
    try {
      adopt(dialler.dial());
    } catch (IOException e) {
      close();
      throw new NetException("cannot connect to " + peerName, e);
    }
    return this;
  }

  /** The port that it listens on, or empty if this end is a client. */
  public OptionalInt listenPort() {
    return listener == null ? OptionalInt.empty() : OptionalInt.of(listener.address().getPort());
  }

  @Override
  public void receive(byte[] frame) {
    if (peer == null) {
      log.dropped("no peer is connected");
    } else if (Ethernet.admits(frame.length, log)) {
      peer.send(stripsPadding ? Ethernet.unpadded(frame) : frame);
    }
  }

  @Override
  public boolean isLive() {
    return listener != null || peer != null;
  }

  @Override
  public void close() {
    sockets.close();
  }

  private static SocketChannel dial(String host, int port) throws IOException {
    IOException failure = new UnknownHostException(host);
    for (InetAddress address : InetAddress.getAllByName(host)) {
      SocketChannel channel = SocketChannel.open();
      try {
        channel.socket().connect(new InetSocketAddress(address, port), CONNECT_TIMEOUT_MILLIS);
        return channel;
      } catch (IOException e) {
        channel.close();
        failure = e;
      }
    }
    throw failure;
  }

  private void adopt(SocketChannel channel) throws IOException {
    peer = new StreamPeer(scheduler, log, sockets, channel, network, this::peerLost);
  }

  private void peerLost(String cause) {
    peer = null;
    if (peersLost < MAX_NOTICES) {
      peersLost++;
      log.notice("frame stream closed: " + cause);
    }
  }
}
