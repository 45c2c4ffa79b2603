package org.frsim.api.internal.net;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.frsim.api.FrsimException;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.tcp.TcpConnection;
import org.frsim.net.user.UserNetwork;
import org.frsim.support.Text;

/**
 * One HTTP/1.1 request to a board, from the user network's gateway. It uses no host socket, so it
 * is repeatable.
 */
public final class HttpCall {
  private final TcpConnection connection;
  private final ByteBuffer request;
  private final HttpResponseParser answer;

  public HttpCall(
      UserNetwork network, int address, int port, String method, String path, byte[] content) {
    if (!method.matches("[A-Z]+") || !path.matches("[!-~]+")) {
      throw new FrsimException(
          Text.quoted(method + " " + path) + " is not an HTTP method and path");
    }
    String head =
        (method + " " + path + " HTTP/1.1\r\n")
            + ("Host: " + Ipv4.format(address) + (port == 80 ? "" : ":" + port) + "\r\n")
            + (content.length > 0 || method.startsWith("P")
                ? "Content-Length: " + content.length + "\r\n"
                : "")
            + "Connection: close\r\n\r\n";
    request = ByteBuffer.allocate(head.length() + content.length);
    request.put(head.getBytes(StandardCharsets.US_ASCII)).put(content).flip();
    answer = new HttpResponseParser(method);
    connection = network.connect(address, port);
    connection.onChange(this::pump);
    pump();
  }

  public HttpResponseParser answer() {
    return answer;
  }

  /** Aborts the request. */
  public void cancel() {
    answer.timeOut();
    connection.abort();
  }

  private void pump() {
    connection.write(request);
    boolean wasDone = answer.isDone();
    ByteBuffer input = connection.peek();
    answer.take(input);
    connection.consume(input.limit());
    String broken = connection.failure();
    if (!answer.isDone() && connection.isAtEnd()) {
      answer.end();
    } else if (!answer.isDone() && broken != null) {
      answer.fail(broken);
    }
    if (answer.isDone() && !wasDone) {
      hangUp();
    }
  }

  private void hangUp() {
    if (answer.failure() == null) {
      connection.closeOutput();
    } else {
      connection.abort();
    }
  }
}
