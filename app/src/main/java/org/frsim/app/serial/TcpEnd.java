package org.frsim.app.serial;

import java.io.IOException;
import java.net.Socket;
import org.frsim.app.cli.Option;
import org.frsim.support.LoopbackServer;
import org.frsim.support.Quantities;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** A UART on a loopback TCP port, for one client at a time. */
final class TcpEnd implements AutoCloseable {
  private final PeerConnection line;
  private final LoopbackServer server;
  private volatile @Nullable Socket client;

  private TcpEnd(PeerConnection line, LoopbackServer server) {
    this.line = line;
    this.server = server;
  }

  static void open(PeerConnection line, Option option, String portText) {
    LoopbackServer server;
    try {
      int port = (int) Quantities.number(portText, 0, 65535);
      server = new LoopbackServer(port);
    } catch (IOException | UsageException e) {
      throw option.wrong("cannot listen on port " + portText + ": " + Text.cause(e));
    }
    TcpEnd end = new TcpEnd(line, server);
    line.announce("tcp " + server.address(), end);
    server.start(line.name(), end::serve);
  }

  /** A client that has finished sending still gets the output, until the next one connects. */
  private void serve(Socket next) throws IOException, InterruptedException {
    closeClient();
    client = next;
    line.serve(next.getInputStream(), next.getOutputStream());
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
