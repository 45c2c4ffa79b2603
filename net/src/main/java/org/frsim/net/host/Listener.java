package org.frsim.net.host;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.function.BooleanSupplier;
import org.frsim.net.NetScheduler;

/** A listening TCP port. While its owner is busy, callers wait in the host's backlog. */
public final class Listener {
  private static final long RETRY = 10 * NetScheduler.MILLISECOND;
  private static final int BACKLOG = 1024;

  /** Takes over an accepted channel. */
  public interface Handler {
    void accepted(SocketChannel channel) throws IOException;
  }

  private final ServerSocketChannel server;
  private final HostSockets.Handle handle;
  private final InetSocketAddress address;
  private final NetScheduler.Timer retry;
  private final BooleanSupplier busy;
  private final Handler handler;

  public Listener(
      NetScheduler scheduler,
      HostSockets sockets,
      InetSocketAddress at,
      BooleanSupplier busy,
      Handler handler)
      throws IOException {
    this.busy = busy;
    this.handler = handler;
    server = ServerSocketChannel.open(familyOf(at));
    handle = sockets.register(server, this::accept);
    address = (InetSocketAddress) server.bind(at, BACKLOG).getLocalAddress();
    retry = scheduler.newTimer(this::accept);
    handle.want(SelectionKey.OP_ACCEPT);
  }

  public InetSocketAddress address() {
    return address;
  }

  private static ProtocolFamily familyOf(InetSocketAddress address) {
    return address.getAddress() instanceof Inet4Address
        ? StandardProtocolFamily.INET
        : StandardProtocolFamily.INET6;
  }

  private void accept() {
    try {
      while (!busy.getAsBoolean()) {
        SocketChannel channel = server.accept();
        if (channel == null) {
          handle.want(SelectionKey.OP_ACCEPT);
          return;
        }
        handler.accepted(channel);
      }
    } catch (IOException e) {
      // The host is out of file descriptors, or the client has gone. Retry later, as when busy.
    }
    handle.want(0);
    if (server.isOpen()) {
      retry.after(RETRY);
    }
  }
}
