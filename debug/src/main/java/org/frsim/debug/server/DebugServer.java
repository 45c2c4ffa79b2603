package org.frsim.debug.server;

import java.io.IOException;
import java.net.Socket;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StepKind;
import org.frsim.support.LoopbackServer;

/** Serves one client after another on a loopback port. The board stands still until the first. */
public final class DebugServer implements AutoCloseable {
  private static final int LOOK_MILLIS = 50;

  /** How long a client gets to read our last words and hang up. */
  private static final int LINGER_MILLIS = 300;

  private final LoopbackServer listener;
  private final BlockingQueue<Socket> waiting = new ArrayBlockingQueue<>(1);
  private volatile boolean detached;

  /** Port 0 stands for any free one. */
  public DebugServer(int port) throws IOException {
    listener = new LoopbackServer(port);
  }

  public int port() {
    return listener.port();
  }

  /** Returns when a client ends the run, or the firmware ends while none is attached. */
  public void serve(Debugger debugger, Protocol protocol) throws InterruptedException {
    Thread acceptor = listener.start("debug-server", client -> admit(client, debugger));
    try {
      Protocol.Parting parting = Protocol.Parting.DROPPED;
      while (parting != Protocol.Parting.ENDED && !debugger.isCancelled()) {
        Socket socket = waiting.poll(detached ? 0 : LOOK_MILLIS, TimeUnit.MILLISECONDS);
        debugger.inbox().drain();
        if (socket != null) {
          detached = false;
          parting = serve(debugger, protocol, socket);
          debugger.boards().forEach(board -> board.breakpoints().removeAll());
          debugger.clearInterrupt();
          detached = parting == Protocol.Parting.DETACHED;
        } else if (detached && debugger.go(StepKind.CONTINUE).kind() != Halt.Kind.INTERRUPTED) {
          return;
        }
      }
    } finally {
      acceptor.interrupt();
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private static Protocol.Parting serve(Debugger debugger, Protocol protocol, Socket socket)
      throws InterruptedException {
    Protocol.Parting parting = Protocol.Parting.DROPPED;
    try (socket) {

      parting = protocol.serve(debugger, socket.getInputStream(), socket.getOutputStream());
      socket.shutdownOutput();
      if (parting == Protocol.Parting.ENDED) {
        // Closing with input unread resets the connection, which can lose the last reply.
        Thread.sleep(LINGER_MILLIS);
      }
    } catch (IOException e) {
      // The client has gone, which is all that this could tell us.
    }
    return parting;
  }

  private void admit(Socket client, Debugger debugger) throws InterruptedException {
    waiting.put(client);
    if (detached) {
      debugger.interrupt();
    }
  }
}
