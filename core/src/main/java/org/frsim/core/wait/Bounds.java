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
    if (!slope.isNone()) {
      keepMoving(slope, 1, 0, 0);
    }
  }

  /** The value's bits from this one up must not change. With 32, it must not wrap as unsigned. */
  void keepUpperBits(int value, Slope slope, int lowestBit) {
    long mask = (1L << lowestBit) - 1;
    keep(value & mask, slope, 0, mask);
  }

  void keep(long value, Slope slope, long least, long most) {
    keepMoving(slope, 1, value - least, most - value);
  }

  /** As {@link #keep}, for the sum or difference of two values, taken without wrapping. */
  void keepSum(long value, Slope first, int sign, Slope second, long least, long most) {
    if (second.isNone()) {
      keepMoving(first, 1, value - least, most - value);
    } else if (first.isNone()) {
      keepMoving(second, sign, value - least, most - value);
    } else {
      add(linear(first), 1, linear(second), sign, value - least, most - value);
    }
  }

  /** Returns a linear slope for the value. One that came from a division keeps its quotient. */
  Slope linear(Slope slope) {
    if (slope.kind() == Slope.Kind.LINEAR) {
      return slope;
    }
    add(slope, 1, Slope.NONE, 0, slope.remainder(), slope.divisor() - 1L - slope.remainder());
    return slope.kind() == Slope.Kind.QUOTIENT ? Slope.NONE : slope.terms();
  }

  /** As {@link #linear}, but leaves a quotient as it is. */
  Slope linearOrQuotient(Slope slope) {
    boolean canBeNegated = slope.magnitude() <= Integer.MAX_VALUE;
    return slope.kind() == Slope.Kind.QUOTIENT && canBeNegated ? slope : linear(slope);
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

  private void keepMoving(Slope slope, int sign, long roomBelow, long roomAbove) {
    if (slope.isNone()) {
      return;
    }
    if (slope.kind() != Slope.Kind.QUOTIENT) {
      add(linear(slope), sign, Slope.NONE, 0, roomBelow, roomAbove);
      return;
    }
    // The room for the quotient, in units of the dividend.
    long down = Math.min(sign > 0 ? roomBelow : roomAbove, Integer.MAX_VALUE);
    long up = Math.min(sign > 0 ? roomAbove : roomBelow, Integer.MAX_VALUE);
    long divisor = slope.divisor();
    add(
        slope,
        1,
        Slope.NONE,
        0,
        down * divisor + slope.remainder(),
        (up + 1) * divisor - 1 - slope.remainder());
  }

  private void add(Slope a, long timesA, Slope b, long timesB, long roomBelow, long roomAbove) {
    if (used == ranges.length) {
      ranges = Arrays.copyOf(ranges, 2 * used);
    }
    ranges[used + ROOM_BELOW] = roomBelow;
    ranges[used + ROOM_ABOVE] = roomAbove;
    ranges[used + PER_ITERATION] = timesA * a.perIteration() + timesB * b.perIteration();
    ranges[used + PER_LAST_COUNT] = timesA * a.perLastCount() + timesB * b.perLastCount();
    ranges[used + PER_COUNT] = timesA * a.perCount() + timesB * b.perCount();
    used += RANGE_SIZE;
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
