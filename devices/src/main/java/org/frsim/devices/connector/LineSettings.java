package org.frsim.devices.connector;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The fixed speed and format of a serial line's far end, written as in {@code 57600,8N1}.
 *
 * @param parity {@code N}, {@code E} or {@code O}
 */
public record LineSettings(int baud, int dataBits, char parity, int stopBits) {
  private static final int MAX_BAUD = 10_000_000;
  private static final Pattern TEXT =
      Pattern.compile("([0-9]{1,8})(?:\\s*,\\s*([5-8])([NEO])([12]))?");

  /**
   * Reads {@code BAUD[,FORMAT]}, where the format is 8N1 by default.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static LineSettings parse(String text) {
    Matcher parts = TEXT.matcher(text.strip().toUpperCase(Locale.ROOT));
    int baud = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    if (baud < 1 || baud > MAX_BAUD) {
      throw new IllegalArgumentException(
          "expected a line such as 57600,8N1: 1 to 10000000 baud, then 5 to 8 data bits, parity N, E or O, and 1 or 2 stop bits");
    }
    return parts.group(2) == null
        ? new LineSettings(baud, 8, 'N', 1)
        : new LineSettings(
            baud,
            Integer.parseInt(parts.group(2)),
            parts.group(3).charAt(0),
            Integer.parseInt(parts.group(4)));
  }

  /** The message for {@link SerialConnector#line}. */
  public byte[] message() {
    return toString().getBytes(StandardCharsets.US_ASCII);
  }

  @Override
  public String toString() {
    return baud + "," + dataBits + parity + stopBits;
  }
}
