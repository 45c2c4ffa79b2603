package org.frsim.debug.dap;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;
import org.frsim.debug.Inspector;
import org.frsim.debug.expr.ValueText;

/** The text of a log point, in which each {@code {expression}} stands for its value. */
final class LogMessage {
  private static final Pattern EXPRESSION = Pattern.compile("\\{([^{}]+)}");

  private LogMessage() {}

  static String format(String template, Inspector inspector) {
    return EXPRESSION
        .matcher(template)
        .replaceAll(match -> Matcher.quoteReplacement(valueOf(match.group(1), inspector)));
  }

  private static String valueOf(String expression, Inspector inspector) {
    try {
      return ValueText.of(
          inspector.evaluate(expression, inspector.top()), inspector.symbols(), ' ');
    } catch (DebugException e) {
      return "<" + e.getMessage() + ">";
    }
  }
}
