package org.frsim.core.wait;

import java.util.Arrays;

/**
 * The ranges that values must stay in if later iterations are to go the way of the observed one,
 * and how many iterations and timer steps fit in those ranges.
 */
final class Bounds {
  /** More than a slice holds, and small enough that products with it cannot overflow. */
  private static final int PLENTY = 1 << 24;

  // The layout of one range in the list.
  private static final int ROOM_BELOW = 0;
  private static final int ROOM_ABOVE = 1;
  private static final int PER_ITERATION = 2;
  private static final int PER_LAST_COUNT = 3;
  private static final int PER_COUNT = 4;
  private static final int RANGE_SIZE = 5;

  private long[] ranges = new long[8 * RANGE_SIZE];
  private int used;
  private int iterations;
  private int timerSteps;

  void clear() {
    used = 0;
  }

  /** The value must not change at all. */
  void freeze(Slope slope) {
    keep(0, slope, 0, 0);
  }

  /** The value's bits from this one up must not change. With 32, it must not wrap as unsigned. */
  void keepUpperBits(int value, Slope slope, int lowestBit) {
    long mask = (1L << lowestBit) - 1;
    keep(value & mask, slope, 0, mask);
  }

  void keep(long value, Slope slope, long least, long most) {
    keepSum(value, slope, 0, Slope.NONE, least, most);
  }

  /** As {@link #keep}, for the sum or difference of two values, taken without wrapping. */
  void keepSum(long value, Slope first, int sign, Slope second, long least, long most) {
    if (first.isNone() && second.isNone()) {
      return;
    }
    if (used == ranges.length) {
      ranges = Arrays.copyOf(ranges, 2 * used);
    }
    ranges[used + ROOM_BELOW] = value - least;
    ranges[used + ROOM_ABOVE] = most - value;
    ranges[used + PER_ITERATION] = first.perIteration() + (long) sign * second.perIteration();
    ranges[used + PER_LAST_COUNT] = first.perLastCount() + (long) sign * second.perLastCount();
    ranges[used + PER_COUNT] = first.perCount() + (long) sign * second.perCount();
    used += RANGE_SIZE;
  }

  /**
   * Works out {@link #iterations} and {@link #timerSteps}.
   *
   * @param lastSteps the steps that the timer took between the observed iteration and the one
   *     before
   */
  void solve(int lastSteps) {
    iterations = Math.abs((long) lastSteps) < PLENTY ? PLENTY : 0;
    timerSteps = PLENTY;
    for (int at = 0; at < used && iterations > 0; at += RANGE_SIZE) {
      long perIteration = ranges[at + PER_ITERATION];
      long perCount = ranges[at + PER_COUNT];
      long moved = ranges[at + PER_LAST_COUNT] * lastSteps;
      // The last count lies between the observed one and the present one, so these are the
      // extremes.
      long perBoth = perCount + ranges[at + PER_LAST_COUNT];
      fit(ranges[at + ROOM_ABOVE] - moved, perIteration, Math.max(perCount, perBoth));
      fit(ranges[at + ROOM_BELOW] + moved, -perIteration, -Math.min(perCount, perBoth));
    }
  }

  /** How many iterations after the observed one keep every value in its range. */
  int iterations() {
    return iterations;
  }

  /** How far the timer's count may move during those. */
  int timerSteps() {
    return timerSteps;
  }

  private void fit(long room, long perIteration, long perStep) {
    if (room < 0) {
      iterations = 0;
      return;
    }
    long share = perIteration > 0 && perStep > 0 ? room / 2 : room;
    if (perIteration * iterations > share) {
      iterations = (int) (share / perIteration);
    }
    if (perStep * timerSteps > share) {
      timerSteps = (int) (share / perStep);
    }
  }
}
