package org.frsim.debug.monitor;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.core.Hex;
import org.frsim.debug.DebugException;
import org.frsim.debug.expr.Expression;
import org.frsim.debug.expr.Types;
import org.frsim.debug.expr.Value;
import org.frsim.images.debuginfo.Type;

/** The {@code find} command, which searches memory for a sequence of values. */
final class FindCommand {
  private static final int MAX_PATTERN_BYTES = 1 << 16;
  private static final int MAX_SHOWN = 10_000;
  private static final Pattern OPTIONS = Pattern.compile("(?:/\\w*+\\s*+)*+");
  private static final Pattern OPTION = Pattern.compile("[bhwg]|\\d{1,9}|[^/\\s]");

  /** GDB's way to leave out a string's terminating zero: <code>{char[5]}"hello"</code>. */
  private static final Pattern FIRST_BYTES = Pattern.compile("\\{\\s*char\\s*\\[(\\d{1,9})]\\s*}");

  private final View view;

  FindCommand(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands) {
    commands.add(
        "find",
        "[/UN] START, END|+LENGTH, VALUE...",
        "Search memory; U is b h w or g, N the most matches.",
        this::find);
  }

  private void find(String argument) {
    Matcher options = OPTIONS.matcher(argument);
    int optionsEnd = options.lookingAt() ? options.end() : 0;
    int size = 0;
    int most = Integer.MAX_VALUE;
    for (Matcher option = OPTION.matcher(argument).region(0, optionsEnd); option.find(); ) {
      if (Character.isDigit(option.group().charAt(0))) {
        most = Integer.parseInt(option.group());
      } else if ("bhwg".contains(option.group())) {
        size = 1 << "bhwg".indexOf(option.group());
      } else {
        throw new DebugException("Invalid size granularity.");
      }
    }
    List<String> parts = Expression.split(argument.substring(optionsEnd));
    if (parts.size() < 3) {
      throw new DebugException(
          parts.size() < 2 ? "Missing search parameters." : "Missing search pattern.");
    }
    long start = MemoryRange.address(view, parts.get(0));
    String last = parts.get(1);
    long end =
        last.startsWith("+") ? start + view.count(last) : MemoryRange.address(view, last) + 1;
    MemoryRange range = MemoryRange.between(start, end);
    byte[] pattern = pattern(parts.subList(2, parts.size()), size);
    if (pattern.length > range.length()) {
      throw new DebugException("Search space too small to contain pattern.");
    }
    int found = search(range, pattern, most);
    define("$numfound", Types.INT, found);
    view.say(
        found == 0
            ? "Pattern not found."
            : found + (found == 1 ? " pattern found." : " patterns found."));
  }

  /** A size of 0 gives each value the size of its type. */
  private byte[] pattern(List<String> expressions, int size) {
    ByteArrayOutputStream pattern = new ByteArrayOutputStream();
    for (String expression : expressions) {
      Matcher shortened = FIRST_BYTES.matcher(expression);
      boolean isShortened = shortened.lookingAt();
      Value value = view.evaluate(expression.substring(isShortened ? shortened.end() : 0));
      if (value.type().size() > MAX_PATTERN_BYTES - pattern.size()) {
        throw new DebugException("The pattern is longer than " + MAX_PATTERN_BYTES + " bytes.");
      }
      byte[] bytes =
          size == 0 || value.isArrayWithoutAddress()
              ? value.bytes()
              : Value.number(
                      view.debugger.machine().bus(), Types.unsignedOfSize(size), value.asLong())
                  .bytes();
      pattern.write(
          bytes,
          0,
          isShortened
              ? Math.min(bytes.length, Integer.parseInt(shortened.group(1)))
              : bytes.length);
    }
    if (pattern.size() == 0) {
      throw new DebugException("Missing search pattern.");
    }
    return pattern.toByteArray();
  }

  /**
   * Knuth-Morris-Pratt, so that the time does not depend on the pattern. Returns the number of
   * matches.
   */
  private int search(MemoryRange range, byte[] pattern, int most) {
    int[] fallback = new int[pattern.length + 1];
    for (int i = 1, matched = 0; i < pattern.length; i++) {
      matched = advance(pattern, fallback, matched, pattern[i]);
      fallback[i + 1] = matched;
    }
    int mapped = view.inspector().mappedLength(range.start(), range.length());
    byte[] memory = view.inspector().read(range.start(), mapped);
    int found = 0;
    int lastMatch = 0;
    for (int i = 0, matched = 0; i < mapped && found < most; i++) {
      matched = advance(pattern, fallback, matched, memory[i]);
      if (matched == pattern.length) {
        matched = fallback[matched];
        lastMatch = range.start() + i + 1 - pattern.length;
        if (++found <= MAX_SHOWN) {
          view.say(view.inspector().describe(lastMatch));
        }
      }
    }
    if (found > 0) {
      define("$_", Types.ADDRESS, lastMatch);
    }
    if (found > MAX_SHOWN) {
      view.say("(Only the first " + MAX_SHOWN + " are shown.)");
    }
    if (mapped < range.length() && found < most) {
      view.say(
          "warning: Unable to access target memory at "
              + Hex.word(range.start() + mapped)
              + ", halting search.");
    }
    return found;
  }

  private static int advance(byte[] pattern, int[] fallback, int matched, byte next) {
    int length = matched;
    while (length > 0 && pattern[length] != next) {
      length = fallback[length];
    }
    return pattern[length] == next ? length + 1 : 0;
  }

  private void define(String name, Type type, int number) {
    view.inspector().define(name, Value.number(view.debugger.machine().bus(), type, number));
  }
}
