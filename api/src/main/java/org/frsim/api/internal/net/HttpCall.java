package org.frsim.api.internal.net;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Text;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.tcp.TcpConnection;
import org.frsim.net.user.UserNetwork;
import org.jspecify.annotations.Nullable;

/** One HTTP/1.1 request to a board, from the user network's gateway, in board time alone. */
public final class HttpCall {
  private static final int MAX_RESPONSE = 32 << 20;
  private static final int MAX_HEAD = 64 << 10;
  private static final Pattern STATUS = Pattern.compile("HTTP/1\\.[0-9] ([0-9]{3})(?: .*)?");

  private enum Part {
    STATUS,
    HEADERS,
    BODY,
    CHUNK_SIZE,
    CHUNK,
    CHUNK_END,
    DONE
  }

  private final TcpConnection connection;
  private final ByteBuffer request;
  private final boolean headOnly;
  private final StringBuilder line = new StringBuilder();
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();
  private Part part = Part.STATUS;
  private int status;
  private int received;

  /** Of the body or chunk; negative for a body that ends with the connection. */
  private long left;

  private @Nullable String failure;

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
    headOnly = method.equals("HEAD");
    connection = network.connect(address, port);
    connection.onChange(this::pump);
    pump();
  }

  public boolean isDone() {
    return part == Part.DONE;
  }

  /** Once it is done: why there is no response, or null if there is one. */
  public @Nullable String failure() {
    return failure;
  }

  public int status() {
    return status;
  }

  /** By their names in lower case. */
  public Map<String, String> headers() {
    return headers;
  }

  public byte[] body() {
    return body.toByteArray();
  }

  /** Gives up on an answer. */
  public void cancel() {
    fail(received == 0 ? "no answer came in time" : "the answer was not complete in time");
  }

  private void pump() {
    connection.write(request);
    ByteBuffer input = connection.peek();
    while (input.hasRemaining() && !isDone()) {
      take(input.get() & 0xFF);
    }
    connection.consume(input.limit());
    if (!isDone() && connection.isAtEnd() && part == Part.BODY && left < 0) {
      finish();
    } else if (!isDone() && (connection.isAtEnd() || connection.failure() != null)) {
      fail(
          Objects.requireNonNullElse(
              connection.failure(),
              "the board closed the connection before its answer was complete"));
    }
  }

  private void take(int octet) {
    if (++received > MAX_RESPONSE
        || line.length() > MAX_HEAD
        || (part == Part.HEADERS && received > MAX_HEAD)) {
      fail("the answer is over 32 MiB, or its head over 64 KiB");
    } else if (part == Part.BODY || part == Part.CHUNK) {
      body.write(octet);
      if (--left == 0 && part == Part.BODY) {
        finish();
      } else if (left == 0) {
        part = Part.CHUNK_END;
      }
    } else if (octet == '\n') {
      String text = line.toString().strip();
      line.setLength(0);
      takeLine(text);
    } else {
      line.append((char) octet);
    }
  }

  private void takeLine(String text) {
    Matcher statusLine = STATUS.matcher(text);
    if (part == Part.STATUS && statusLine.matches()) {
      status = Integer.parseInt(statusLine.group(1));
      headers.clear();
      part = Part.HEADERS;
    } else if (part == Part.HEADERS && text.isEmpty()) {
      startBody();
    } else if (part == Part.HEADERS && text.contains(":")) {
      String[] header = text.split(":", 2);
      headers.merge(header[0].toLowerCase(Locale.ROOT), header[1].strip(), (a, b) -> a + ", " + b);
    } else if (part == Part.CHUNK_SIZE && text.matches("[0-9a-fA-F]{1,8}(;.*)?")) {
      expect(Part.CHUNK, Long.parseLong(text.split(";", 2)[0], 16));
    } else if (part == Part.CHUNK_END && text.isEmpty()) {
      part = Part.CHUNK_SIZE;
    } else {
      fail("the answer is not HTTP: " + Text.quoted(text));
    }
  }

  private void startBody() {
    String length = headers.get("content-length");
    if (status < 200) {
      part = Part.STATUS;
    } else if (headOnly || status == 204 || status == 304) {
      finish();
    } else if ("chunked".equalsIgnoreCase(headers.get("transfer-encoding"))) {
      part = Part.CHUNK_SIZE;
    } else if (length == null || length.matches("[0-9]{1,18}")) {
      expect(Part.BODY, length == null ? -1 : Long.parseLong(length));
    } else {
      fail("the answer's Content-Length is " + Text.quoted(length));
    }
  }

  private void expect(Part next, long length) {
    part = next;
    left = length;
    if (length == 0) {
      finish();
    }
  }

  private void finish() {
    part = Part.DONE;
    connection.closeOutput();
  }

  private void fail(String cause) {
    part = Part.DONE;
    failure = cause;
    connection.abort();
  }
}
