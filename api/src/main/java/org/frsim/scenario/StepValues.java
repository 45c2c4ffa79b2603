package org.frsim.scenario;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.frsim.api.FrsimException;
import org.frsim.emulation.yaml.Node;
import org.frsim.support.Quantities;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** Parses the kinds of value that several steps take. */
final class StepValues {
  private StepValues() {}

  /** Puts the node's file and line before the message of any failure. */
  static <T> T at(Node node, Supplier<T> action) {
    try {
      return action.get();
    } catch (FrsimException | UsageException e) {
      throw node.error(Text.cause(e));
    }
  }

  static Duration duration(Node node) {
    return at(node, () -> Quantities.duration(node.text()));
  }

  /** Accepts either of two words, and returns whether it is the first. */
  static boolean is(Node node, String yes, String no) {
    return node.oneOf(List.of(yes, no)).equals(yes);
  }

  /** Pairs of hexadecimal digits in lower case, or of question marks where that is allowed. */
  static String hexDigits(Node node, boolean wildcards) {
    String digits = node.text().replaceAll("[\\s:]", "").toLowerCase(Locale.ROOT);
    String plain = wildcards ? digits.replace('?', '0') : digits;
    if (plain.isEmpty()
        || plain.length() % 2 != 0
        || !plain.chars().allMatch(HexFormat::isHexDigit)) {
      throw node.expected("bytes as pairs of hexadecimal digits");
    }
    return digits;
  }

  static byte[] bytes(Node node) {
    return HexFormat.of().parseHex(hexDigits(node, false));
  }

  /** Whether the bytes start with the digits, in which {@code ?} stands for any digit. */
  static boolean startsWith(byte[] bytes, String digits) {
    String actual = HexFormat.of().formatHex(bytes);
    return actual.length() >= digits.length()
        && IntStream.range(0, digits.length())
            .allMatch(i -> digits.charAt(i) == '?' || digits.charAt(i) == actual.charAt(i));
  }
}
