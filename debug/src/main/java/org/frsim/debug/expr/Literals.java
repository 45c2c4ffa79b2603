package org.frsim.debug.expr;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;
import org.frsim.images.debuginfo.Type;

/** Parses C's integer, floating-point, character and string constants. */
final class Literals {
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:x\\p{XDigit}{1,2}|[0-7]{1,3}|[^x89])");
  private static final Pattern INTEGER =
      Pattern.compile("(0x\\p{XDigit}+|0b[01]+|0[0-7]*|[1-9]\\d*)(u?)(l{0,2})(u?)");

  /** A constant's type and bits. */
  record Literal(Type type, long bits) {}

  private Literals() {}

  static Literal parse(String token) {
    try {
      return token.startsWith("'")
          ? new Literal(Types.CHAR, character(token.substring(1, token.length() - 1)))
          : number(token.toLowerCase(Locale.ROOT));
    } catch (NumberFormatException e) {
      throw new DebugException("Invalid number \"" + token + "\".");
    }
  }

  /** The bytes of a string in double quotes, in UTF-8 and with the terminating zero. */
  static byte[] string(String token) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    String text = token.substring(1, token.length() - 1);
    int done = 0;
    for (Matcher escape = ESCAPE.matcher(text); escape.find(); done = escape.end()) {
      bytes.writeBytes(text.substring(done, escape.start()).getBytes(StandardCharsets.UTF_8));
      bytes.write(character(escape.group()));
    }
    bytes.writeBytes((text.substring(done) + '\0').getBytes(StandardCharsets.UTF_8));
    return bytes.toByteArray();
  }

  private static Literal number(String token) {
    Matcher integer = INTEGER.matcher(token);
    if (!integer.matches()) {
      if (!token.contains(".") && !token.contains("e")) {
        throw new NumberFormatException();
      }
      return new Literal(Types.DOUBLE, Double.doubleToRawLongBits(Double.parseDouble(token)));
    }
    String digits = integer.group(1);
    int radix =
        digits.startsWith("0x")
            ? 16
            : digits.startsWith("0b") ? 2 : digits.startsWith("0") ? 8 : 10;
    long bits =
        Long.parseUnsignedLong(radix == 16 || radix == 2 ? digits.substring(2) : digits, radix);
    boolean unsigned = !integer.group(2).isEmpty() || !integer.group(4).isEmpty();
    boolean fits = bits >>> (unsigned || radix != 10 ? 32 : 31) == 0;
    if (fits && integer.group(3).length() < 2) {
      return new Literal(unsigned || bits > Integer.MAX_VALUE ? Types.UNSIGNED : Types.INT, bits);
    }
    return new Literal(unsigned || bits < 0 ? Types.UNSIGNED_LONG_LONG : Types.LONG_LONG, bits);
  }

  private static int character(String text) {
    if (text.length() == 1) {
      return text.charAt(0);
    }
    int simple = "abtnvfr".indexOf(text.charAt(1));
    if (text.charAt(1) == 'x') {
      return Integer.parseInt(text.substring(2), 16);
    } else if (text.charAt(1) >= '0' && text.charAt(1) <= '9') {
      return Integer.parseInt(text.substring(1), 8);
    }
    return simple >= 0 ? 7 + simple : text.charAt(1);
  }
}
