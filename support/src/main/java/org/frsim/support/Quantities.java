package org.frsim.support;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers, times and names as users write them on the command line and in scenarios. */
public final class Quantities {
  private static final int MAX_LENGTH = 40;

  /** Beyond this, the tick count of a board with the fastest crystal would not fit in a long. */
  public static final Duration MAX_DURATION = Duration.ofDays(5 * 365);

  private Quantities() {}

  /** Decimal, or hexadecimal after {@code 0x}; underscores may group the digits. */
  public static long number(String text, long min, long max) {
    String digits = text.replace("_", "");
    boolean hex = digits.regionMatches(true, 0, "0x", 0, 2) && !digits.contains("-");
    try {
      long value = hex ? Long.parseLong(digits.substring(2), 16) : Long.parseLong(digits);
      if (value >= min && value <= max) {
        return value;
      }
    } catch (NumberFormatException e) {
      // The message below covers this too.
    }
    String range = max == Long.MAX_VALUE ? "of " + min + " or more" : "from " + min + " to " + max;
    throw new UsageException(Text.quoted(text) + " is not a whole number " + range);
  }

  /** Such as {@code 2.5s}. The units are ns, us, ms, s, m or min, and h. */
  public static Duration duration(String text) {
    Matcher parts =
        Pattern.compile("(\\d+\\.?\\d*|\\.\\d+) ?(ns|us|µs|ms|s|min|m|h)")
            .matcher(text.toLowerCase(Locale.ROOT));
    if (text.length() > MAX_LENGTH || !parts.matches()) {
      throw new UsageException(
          Text.quoted(text)
              + " is not a time such as 2.5s; the units are ns, us, ms, s, min and h");
    }
    long unit =
        switch (parts.group(2)) {
          case "ns" -> 1;
          case "us", "µs" -> 1_000;
          case "ms" -> 1_000_000;
          case "s" -> 1_000_000_000;
          case "h" -> 3_600_000_000_000L;
          default -> 60_000_000_000L;
        };
    BigDecimal nanos = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    if (nanos.compareTo(BigDecimal.valueOf(MAX_DURATION.toNanos())) > 0) {
      throw new UsageException(Text.quoted(text) + " is longer than the limit of 5 years");
    }
    return Duration.ofNanos(nanos.setScale(0, RoundingMode.CEILING).longValue());
  }

  /** A time as {@link #duration} reads it, in the largest unit up to seconds that fits. */
  public static String format(long nanos) {
    int scale = nanos >= 1_000_000_000 ? 9 : nanos >= 1_000_000 ? 6 : nanos >= 1_000 ? 3 : 0;
    return BigDecimal.valueOf(nanos, scale).stripTrailingZeros().toPlainString()
        + List.of("ns", "us", "ms", "s").get(scale / 3);
  }

  /** One of the constants, by its name in any letter case with hyphens. */
  public static <E extends Enum<E>> E choice(String text, Class<E> type) {
    List<String> names = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      String name = constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
      if (name.equalsIgnoreCase(text)) {
        return constant;
      }
      names.add(name);
    }
    throw new UsageException(Text.quoted(text) + " is not one of " + String.join(", ", names));
  }
}
