package org.frsim.debug.analysis;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Passes a trace's lines on, but replaces the middle iterations of a loop by one line that counts
 * them. The first two iterations and the last are always shown.
 */
final class RepeatCollapser {
  private static final int MAX_LINES_PER_ITERATION = 256;

  /** A loop with no more than this many further iterations is shown whole. */
  private static final int MAX_HELD_ITERATIONS = 4;

  private static final int MAX_REMEMBERED_KEYS = 1 << 16;

  private final Consumer<String> out;
  private final String indent;

  /** The latest keys, in a ring. */
  private final long[] keys = new long[MAX_LINES_PER_ITERATION];

  private final Map<Long, Long> lastSeenAt = new HashMap<>();
  private final Deque<String> held = new ArrayDeque<>();
  private long lines;

  /** The length of the iteration that may be repeating, or 0. */
  private int period;

  /** How many lines in a row have matched the line one period before. */
  private long matches;

  private long hiddenIterations;

  RepeatCollapser(Consumer<String> out, String indent) {
    this.out = out;
    this.indent = indent;
  }

  /** Lines with equal keys count as the same step of a loop. */
  void add(long key, String line) {
    if (period == 0 || keys[(int) ((lines - period) % keys.length)] != key) {
      flush();
      long distance = lines - lastSeenAt.getOrDefault(key, Long.MIN_VALUE / 2);
      period = distance <= MAX_LINES_PER_ITERATION ? (int) distance : 0;
    }
    if (period != 0 && ++matches > period) {
      hold(line);
    } else {
      out.accept(line);
    }
    if (lastSeenAt.size() >= MAX_REMEMBERED_KEYS) {
      lastSeenAt.clear();
    }
    lastSeenAt.put(key, lines);
    keys[(int) (lines++ % keys.length)] = key;
  }

  /** Adds a line that is never hidden, and so ends any loop. */
  void addAlways(String line) {
    flush();
    lastSeenAt.clear();
    out.accept(line);
  }

  /** Writes whatever is being held back. */
  void flush() {
    if (hiddenIterations > 0) {
      while (held.size() >= 2 * period) {
        hideOldestIteration();
      }
      String what = period == 1 ? "line" : period + " lines";
      out.accept(indent + "... the last " + what + " repeated " + hiddenIterations + " more times");
    }
    held.forEach(out);
    held.clear();
    hiddenIterations = 0;
    matches = 0;
    period = 0;
  }

  private void hold(String line) {
    held.add(line);
    if (held.size() >= (MAX_HELD_ITERATIONS + 1) * period) {
      hideOldestIteration();
    }
  }

  private void hideOldestIteration() {
    for (int i = 0; i < period; i++) {
      held.remove();
    }
    hiddenIterations++;
  }
}
