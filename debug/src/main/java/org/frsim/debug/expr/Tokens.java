package org.frsim.debug.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;

/** Splits an expression into tokens. A C++ name such as {@code drv::level} is one token. */
final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\$\\w*|(?:::)?[A-Za-z_]\\w*+(?:::~?[A-Za-z_]\\w*+)*+|0[xXbB]\\w+|\\d+(?:\\.\\d*)?(?:[eE][-+]?\\d+)?\\w*|'(?:[^'\\\\]|\\\\\\w{1,3}|\\\\.)'"
              + "|\"(?:[^\"\\\\]|\\\\.)*+\"|->|<<=?|>>=?|&&|\\|\\||[-+*/%&|^<>=!]=|[-+*/%&|^~!<>=?:.,@()\\[\\]]");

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
      } else if (text.charAt(at) == '\'' && text.indexOf('\'', at + 1) > at + 2) {
        // As in GDB, quotes keep a name such as 'Queue<int>::size' in one piece.
        int close = text.indexOf('\'', at + 1);
        tokens.add(text.substring(at + 1, close));
        at = close + 1;
      } else {
        throw new DebugException("Invalid character '" + text.charAt(at) + "' in expression.");
      }
    }
  }

  /** A token that has not been taken yet, or an empty string past the end. */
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
