package org.frsim.net.user;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.host.HostSockets;
import org.frsim.net.host.Listener;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.tcp.TcpConnection;
import org.frsim.net.tcp.TcpStack;
import org.jspecify.annotations.Nullable;

/** Joins TCP connections to host sockets: inwards for forwards, outwards where a route allows. */
final class TcpRelay {
  private final NetScheduler scheduler;
  private final NetLog log;
  private final Routes routes;
  private final Supplier<HostSockets> sockets;
  private final TcpStack stack;

  /**
   * Counted apart from connections, as a bridge outlives its own while a slow client still reads.
   */
  private int bridges;

  TcpRelay(
      NetScheduler scheduler,
      NetLog log,
      Routes routes,
      Supplier<HostSockets> sockets,
      Consumer<Ipv4> output) {
    this.scheduler = scheduler;
    this.log = log;
    this.routes = routes;
    this.sockets = sockets;
    stack = new TcpStack(scheduler, output, this::connectOut);
  }

  TcpStack stack() {
    return stack;
  }

  InetSocketAddress listen(Forward forward) throws IOException {
    Listener.Handler connectIn =
        host ->
            bridge(
                stack.connect(Subnet.GATEWAY, forward.boardAddress(), forward.boardPort()),
                host,
                null);
    return new Listener(scheduler, sockets.get(), forward.host(), this::isFull, connectIn)
        .address();
  }

  private boolean isFull() {
    return stack.isFull() || bridges >= TcpStack.MAX_CONNECTIONS;
  }

  private void connectOut(Flow fromBoard, TcpConnection board) {
    InetSocketAddress target = routes.targetOf(fromBoard);
    if (target == null || bridges >= TcpStack.MAX_CONNECTIONS) {
      board.abort();
      return;
    }
    try {
      bridge(board, SocketChannel.open(), target);
    } catch (IOException e) {
      log.dropped("the host could not connect");
      board.abort();
    }
  }

  private void bridge(TcpConnection board, SocketChannel host, @Nullable InetSocketAddress target)
      throws IOException {
    try {
      TcpBridge bridge = new TcpBridge(sockets.get(), board, host, () -> bridges--);
      host.setOption(StandardSocketOptions.TCP_NODELAY, true);
      if (target != null) {
        host.connect(target);
      }
      bridges++;
      bridge.start();
    } catch (IOException | UnsupportedAddressTypeException e) {
      board.abort();
      host.close();
      throw new IOException(e);
    }
  }
}
