package org.frsim.debug.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;

/** An expression's text, cut into tokens. */
final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "[$A-Za-z_]\\w*|0[xXbB]\\w+|\\d+(?:\\.\\d*)?(?:[eE][-+]?\\d+)?\\w*|'(?:[^'\\\\]|\\\\\\w{1,3}|\\\\.)'"
              + "|->|<<=?|>>=?|&&|\\|\\||[-+*/%&|^<>=!]=|[-+*/%&|^~!<>=?:.@()\\[\\]]");

  private final List<String> tokens = new ArrayList<>();
  private int position;

  Tokens(String text) {
    Matcher matcher = TOKEN.matcher(text);
    for (int at = 0; at < text.length(); ) {
      if (Character.isWhitespace(text.charAt(at))) {
        at++;
      } else if (matcher.region(at, text.length()).lookingAt()) {
        tokens.add(matcher.group());
        at = matcher.end();
      } else {
        throw new DebugException("Invalid character '" + text.charAt(at) + "' in expression.");
      }
    }
  }

  /** Empty past the end. */
  String peek(int ahead) {
    return position + ahead < tokens.size() ? tokens.get(position + ahead) : "";
  }

  String take() {
    if (position == tokens.size()) {
      throw syntaxError();
    }
    return tokens.get(position++);
  }

  boolean accept(String token) {
    boolean found = peek(0).equals(token);
    position += found ? 1 : 0;
    return found;
  }

  void expect(String token) {
    if (!accept(token)) {
      throw syntaxError();
    }
  }

  DebugException syntaxError() {
    String rest =
        String.join(" ", tokens.subList(Math.min(position, tokens.size()), tokens.size()));
    return new DebugException("A syntax error in expression, near `" + rest + "'.");
  }
}
