package org.frsim.app.dashboard;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.frsim.support.Quantities;
import org.frsim.support.UsageException;

/** The query and body of a call from the page. */
final class Request {
  private static final int MAX_QUERY = 8192;

  private final HttpExchange exchange;
  private final Map<String, String> values = new HashMap<>();

  Request(HttpExchange exchange) {
    this.exchange = exchange;
    String query = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
    if (query.length() > MAX_QUERY) {
      throw new UsageException("The request is too long.");
    }
    for (String pair : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      // The server has already refused a URI with a broken escape.
      values.put(
          parts[0], parts.length == 1 ? "" : URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
    }
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  /** Empty if it is missing. */
  String text(String name) {
    return values.getOrDefault(name, "");
  }

  /** 0 if it is missing. */
  long number(String name) {
    return text(name).isEmpty() ? 0 : Quantities.number(text(name), 0, Long.MAX_VALUE);
  }

  byte[] body(int limit) throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(limit + 1);
    if (body.length > limit) {
      throw new UsageException("That is more than " + limit + " bytes.");
    }
    return body;
  }
}
