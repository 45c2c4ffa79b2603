package org.frsim.debug.monitor;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.IllegalFormatException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;
import org.frsim.debug.expr.Expression;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;

/** The {@code printf} command. */
final class Printf {
  private static final Pattern CALL =
      Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"\\s*(?:,(.*))?");
  private static final Pattern CONVERSION =
      Pattern.compile("%([-+ #0]*\\d{0,3}(?:\\.\\d{1,2})?)(hh?|ll?|z)?(.?)");

  private final View view;

  Printf(View view) {
    this.view = view;
  }

  static String unescape(String text) {
    return Pattern.compile("\\\\([nt\"\\\\])")
        .matcher(text)
        .replaceAll(escape -> Matcher.quoteReplacement(escape.group().translateEscapes()));
  }

  /** The argument is a format in quotes, and then expressions after commas. */
  String format(String argument) {
    Matcher call = CALL.matcher(argument);
    if (!call.matches()) {
      throw new DebugException("Bad format string.");
    }
    Iterator<String> values =
        (call.group(2) == null ? List.<String>of() : Expression.split(call.group(2))).iterator();
    String text =
        CONVERSION
            .matcher(unescape(call.group(1)))
            .replaceAll(conversion -> Matcher.quoteReplacement(convert(conversion, values)));
    if (values.hasNext()) {
      throw miscounted();
    }
    return text;
  }

  private String convert(MatchResult conversion, Iterator<String> values) {
    String letter = conversion.group(3);
    if (letter.equals("%")) {
      return "%";
    } else if (!values.hasNext()) {
      throw miscounted();
    }
    Value value = view.evaluate(values.next().strip());
    boolean wide = "ll".equals(conversion.group(2));
    String format = "%" + conversion.group(1);
    try {
      return switch (letter) {
        case "d", "i" ->
            String.format(Locale.ROOT, format + "d", wide ? value.asLong() : value.asAddress());
        case "u" ->
            String.format(
                Locale.ROOT,
                format + "d",
                new BigInteger(Long.toUnsignedString(unsigned(value, wide))));
        case "x", "X", "o" -> String.format(Locale.ROOT, format + letter, unsigned(value, wide));
        case "p" ->
            String.format(Locale.ROOT, format + "s", "0x" + Integer.toHexString(value.asAddress()));
        case "c" -> String.format(Locale.ROOT, format + "c", value.asAddress() & 0xFF);
        case "s" -> String.format(Locale.ROOT, format + "s", string(value));
        case "f", "e" -> String.format(Locale.ROOT, format + letter, value.asDouble());
        default -> throw unsupported(conversion);
      };
    } catch (IllegalFormatException e) {
      throw unsupported(conversion);
    }
  }

  private String string(Value value) {
    byte[] bytes;
    if (value.isArrayWithoutAddress()) {
      bytes = value.bytes();
    } else {
      view.inspector().requireMapped(value.asAddress(), 1);
      bytes = view.inspector().read(value.asAddress(), ValueText.MAX_ELEMENTS);
    }
    String text = new String(bytes, StandardCharsets.UTF_8) + '\0';
    return text.substring(0, text.indexOf('\0'));
  }

  private static long unsigned(Value value, boolean wide) {
    return wide ? value.asLong() : Integer.toUnsignedLong(value.asAddress());
  }

  private static DebugException miscounted() {
    return new DebugException("Wrong number of arguments for specified format-string.");
  }

  private static DebugException unsupported(MatchResult conversion) {
    return new DebugException("Unsupported format \"" + conversion.group() + "\".");
  }
}
