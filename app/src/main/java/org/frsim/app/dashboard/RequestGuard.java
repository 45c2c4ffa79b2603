package org.frsim.app.dashboard;

import com.sun.net.httpserver.Headers;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps other web pages, and other users of the machine, from driving the board. */
final class RequestGuard {
  /**
   * Any port is allowed, as a tunnel may change it. Any other host name could be a DNS rebinding
   * attack.
   */
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:[0-9]{1,5})?");

  static final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    Refusal(String cause) {
      super(cause);
    }
  }

  private final String token;

  RequestGuard() {
    byte[] secret = new byte[16];
    new SecureRandom().nextBytes(secret);
    token = HexFormat.of().formatHex(secret);
  }

  String token() {
    return token;
  }

  static void checkSender(Headers headers) throws Refusal {
    List<String> hosts = headers.getOrDefault("Host", List.of());
    if (hosts.size() != 1 || !LOOPBACK.matcher(hosts.get(0)).matches()) {
      throw new Refusal("The dashboard answers only to localhost.");
    }
    for (String origin : headers.getOrDefault("Origin", List.of())) {
      if (!origin.equalsIgnoreCase("http://" + hosts.get(0))) {
        throw new Refusal("The dashboard answers only to its own page.");
      }
    }
  }

  void checkToken(String given) throws Refusal {
    if (!MessageDigest.isEqual(
        token.getBytes(StandardCharsets.UTF_8), given.getBytes(StandardCharsets.UTF_8))) {
      throw new Refusal("Open the whole address that frsim printed, with its token.");
    }
  }
}
