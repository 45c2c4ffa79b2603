package org.frsim.api.internal.net;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/** Parses the response to one HTTP/1.1 request (RFC 9112) as its bytes arrive. */
public final class HttpResponseParser {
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

  private final boolean headOnly;
  private final StringBuilder line = new StringBuilder();
  private final Map<String, String> headers = new LinkedHashMap<>();
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();
  private Part part = Part.STATUS;
  private int status;
  private int received;

  /** The bytes left of the body or chunk; negative for a body that ends with the connection. */
  private long left;

  private @Nullable String failure;

  HttpResponseParser(String method) {
    headOnly = method.equals("HEAD");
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

  /** The headers, keyed by their names in lower case. */
  public Map<String, String> headers() {
    return headers;
  }

  public byte[] body() {
    return body.toByteArray();
  }

  /** Consumes bytes until the response is complete. */
  void take(ByteBuffer input) {
    while (input.hasRemaining() && !isDone()) {
      take(input.get() & 0xFF);
    }
  }

  /** Tells the parser that the board has closed the connection. */
  void end() {
    if (part == Part.BODY && left < 0) {
      part = Part.DONE;
    } else {
      fail("the board closed the connection before its answer was complete");
    }
  }

  void timeOut() {
    fail(received == 0 ? "no answer came in time" : "the answer was not complete in time");
  }

  void fail(String cause) {
    part = Part.DONE;
    failure = cause;
  }

  private void take(int octet) {
    if (++received > MAX_RESPONSE
        || line.length() > MAX_HEAD
        || (part == Part.HEADERS && received > MAX_HEAD)) {
      fail("the answer is over 32 MiB, or its head over 64 KiB");
    } else if (part == Part.BODY || part == Part.CHUNK) {
      body.write(octet);
      if (--left == 0 && part == Part.BODY) {
        part = Part.DONE;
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
      part = Part.DONE;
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
      part = Part.DONE;
    }
  }
}
