package org.frsim.debug.dap;

import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;

/** Which hits of a breakpoint count, such as {@code >=2}. The first hit is number 1. */
final class HitCondition {
  private static final Pattern FORM = Pattern.compile("(>=|<=|==|!=|[<>=%]|)\\s*(\\d{1,18})");

  private HitCondition() {}

  static LongPredicate parse(String text) {
    if (text.isBlank()) {
      return hit -> true;
    }
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches() || text.strip().matches("%\\s*0+")) {
      throw new DebugException(
          "A hit condition is a number, alone or after one of >=, >, ==, !=, <, <= and %.");
    }
    long number = Long.parseLong(parts.group(2));
    return switch (parts.group(1)) {
      case ">" -> hit -> hit > number;
      case "<" -> hit -> hit < number;
      case "<=" -> hit -> hit <= number;
      case "=", "==" -> hit -> hit == number;
      case "!=" -> hit -> hit != number;
      case "%" -> hit -> hit % number == 0;
      default -> hit -> hit >= number;
    };
  }
}
