package org.frsim.api.internal.board;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.frsim.api.FrsimException;
import org.frsim.support.Text;

/**
 * Searches growing output for a regular expression, and gives up on one that backtracks without
 * end.
 */
final class PatternSearch {
  private static final long FREE_READS = 10_000_000;
  private static final long READS_PER_CHARACTER = 300;

  private final Pattern pattern;
  private final Matcher matcher;
  private long readsLeft = FREE_READS;
  private boolean looked;
  private boolean found;

  PatternSearch(Pattern pattern, StringBuilder text) {
    this.pattern = pattern;
    matcher = pattern.matcher(new Counted(text));
  }

  /** Anchors see the text before the start too, so that {@code ^} keeps its meaning. */
  boolean look(int from, int to) {
    looked = true;
    readsLeft = Math.min(FREE_READS, readsLeft) + READS_PER_CHARACTER * (to - from);
    try {
      found = matcher.region(from, to).useAnchoringBounds(false).find();
    } catch (StackOverflowError e) {
      throw tooCostly();
    }
    return found;
  }

  boolean hasLooked() {
    return looked;
  }

  boolean found() {
    return found;
  }

  boolean couldChange() {
    return matcher.hitEnd();
  }

  int end() {
    return matcher.end();
  }

  List<String> groups() {
    return IntStream.rangeClosed(0, matcher.groupCount())
        .mapToObj(group -> Objects.requireNonNullElse(matcher.group(group), ""))
        .toList();
  }

  private FrsimException tooCostly() {
    return new FrsimException(
        "the pattern " + Text.quoted(pattern.pattern()) + " backtracks too much");
  }

  private final class Counted implements CharSequence {
    private final StringBuilder text;

    Counted(StringBuilder text) {
      this.text = text;
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public char charAt(int index) {
      if (--readsLeft < 0) {
        throw tooCostly();
      }
      return text.charAt(index);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text.toString();
    }
  }
}
