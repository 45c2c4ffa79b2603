package org.frsim.app.serial;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Quantities;
import org.frsim.api.internal.Text;
import org.frsim.app.cli.Option;
import org.jspecify.annotations.Nullable;

/** A UART on a loopback TCP port, for one client at a time. */
final class TcpEnd implements AutoCloseable {
  private final Line line;
  private final ServerSocket server;
  private volatile @Nullable Socket client;

  private TcpEnd(Line line, ServerSocket server) {
    this.line = line;
    this.server = server;
  }

  static void open(Line line, Option option, String portText) {
    ServerSocket server;
    try {
      int port = (int) Quantities.number(portText, 0, 65535);
      server = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    } catch (IOException | FrsimException e) {
      throw option.wrong("cannot listen on port " + portText + ": " + Text.cause(e));
    }
    TcpEnd end = new TcpEnd(line, server);
    String address = server.getInetAddress().getHostAddress() + ":" + server.getLocalPort();
    line.start("tcp " + address, end::serve, end);
  }

  /** A client that has finished sending still gets the output, until the next one connects. */
  private void serve() throws InterruptedException {
    while (!server.isClosed()) {
      try {
        Socket next = server.accept();
        closeClient();
        client = next;
        next.setTcpNoDelay(true);
        line.serve(next.getInputStream(), next.getOutputStream());
      } catch (IOException closedOrGone) {
        // Either way, the loop's condition decides.
      }
    }
  }

  private void closeClient() throws IOException {
    Socket last = client;
    if (last != null) {
      last.close();
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    closeClient();
  }
}
