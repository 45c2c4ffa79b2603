package org.frsim.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** A TCP port on the loopback address, whose clients are served one after another. */
public final class LoopbackServer implements AutoCloseable {
  /** Serves one client. The next is accepted when this returns. */
  @FunctionalInterface
  public interface Handler {
    void serve(Socket client) throws IOException, InterruptedException;
  }

  private final ServerSocket listener;

  /** Binds the port, where 0 stands for any free one. No client is served until {@link #start}. */
  public LoopbackServer(int port) throws IOException {
    listener = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** Such as {@code 127.0.0.1:4000}. */
  public String address() {
    return listener.getInetAddress().getHostAddress() + ":" + port();
  }

  /** Accepts clients on a daemon thread until the server is closed or the thread interrupted. */
  public Thread start(String threadName, Handler handler) {
    return Daemon.start(
        threadName,
        () -> {
          while (!listener.isClosed()) {
            try {
              Socket client = listener.accept();
              client.setTcpNoDelay(true);
              handler.serve(client);
            } catch (IOException e) {
              // Either the server was closed, which ends the loop, or this client has gone.
            }
          }
        });
  }

  /** Stops listening. Clients that were accepted are the handler's to close. */
  @Override
  public void close() throws IOException {
    listener.close();
  }
}
