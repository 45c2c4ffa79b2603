package org.frsim.net.user;

import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import org.frsim.net.host.HostSockets;
import org.frsim.net.tcp.TcpConnection;

/** Copies between a board's connection and a host socket, with half-closes and resets. */
final class TcpBridge {
  private final TcpConnection board;
  private final SocketChannel host;
  private final HostSockets.Handle handle;
  private final Runnable ended;
  private boolean hostFinished;
  private boolean boardFinished;

  /** The host's socket may still be connecting; the board's SYN is answered when it has. */
  TcpBridge(HostSockets sockets, TcpConnection board, SocketChannel host, Runnable ended)
      throws IOException {
    this.board = board;
    this.host = host;
    this.ended = ended;
    handle = sockets.register(host, () -> pump(true));
    board.onChange(() -> pump(false));
  }

  void start() {
    pump(true);
  }

  private void pump(boolean hostIsReady) {
    if (!host.isOpen()) {
      return;
    }
    try {
      if (!host.finishConnect()) {
        waitFor(SelectionKey.OP_CONNECT);
        return;
      }
      board.accept();
      copyToHost();
      if (hostIsReady) {
        copyToBoard();
      }
      if (hostFinished && boardFinished) {
        close();
      } else {
        waitFor(
            (!hostFinished && board.room() > 0 ? SelectionKey.OP_READ : 0)
                | (board.available() > 0 ? SelectionKey.OP_WRITE : 0));
      }
    } catch (IOException e) {
      reset();
    }
  }

  private void waitFor(int operations) {
    if (board.failure() == null) {
      handle.want(operations);
    } else {
      reset();
    }
  }

  private void copyToHost() throws IOException {
    if (board.available() > 0) {
      board.consume(host.write(board.peek()));
    }
    if (board.isAtEnd() && !boardFinished) {
      boardFinished = true;
      host.shutdownOutput();
    }
  }

  private void copyToBoard() throws IOException {
    if (!hostFinished && board.room() > 0) {
      ByteBuffer data = ByteBuffer.allocate(board.room());
      hostFinished = host.read(data) < 0;
      board.write(data.flip());
      if (hostFinished) {
        board.closeOutput();
      }
    }
  }

  private void reset() {
    board.abort();
    try {
      // After the board's FIN, close normally: a reset could discard a reply that is still unread.
      if (!boardFinished) {
        host.setOption(StandardSocketOptions.SO_LINGER, 0);
      }
    } catch (IOException e) {
      // The socket is already closed.
    }
    close();
  }

  private void close() {
    handle.close();
    ended.run();
  }
}
