package org.frsim.core.jit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An address at which the interpreter has started a block, and where that block led. */
final class Site {
  /** A countdown that does not run out while a region that covers the site is being compiled. */
  private static final int HELD = 1 << 30;

  /** Code that keeps being overwritten waits up to 2 to this power times longer to be compiled. */
  private static final int MAX_BACK_OFF = 10;

  /** Fewer rewrites than this may be no more than a program being loaded over another. */
  private static final int RESTLESS_REWRITES = 3;

  private static final int MAX_SUCCESSORS = 128;
  private static final int[] NO_OTHERS = {};

  final int pc;

  /** Arrivals left until it is compiled. */
  int countdown;

  /** How often its code was overwritten after being compiled. */
  private int rewrites;

  /** The region that starts here, from the time that it is planned. */
  @Nullable Job job;

  @Nullable Region region;

  /** Its region has met a stack that is not in the middle of plain RAM. */
  boolean stackUnfit;

  private long departures;

  // Most blocks lead to at most two places, which are fields to spare the interpreter cache misses.
  private int first = Region.NO_ENTRY;
  private int second = Region.NO_ENTRY;
  private long firstCount;
  private long secondCount;
  private @Nullable Site firstSite;
  private @Nullable Site secondSite;

  /** Further successors, each followed by its count. */
  private int[] others = NO_OTHERS;

  Site(int pc, int countdown) {
    this.pc = pc;
    this.countdown = countdown;
  }

  /** Its region was dropped because the code changed. */
  void rewritten(int threshold) {
    rewrites = Math.min(rewrites + 1, MAX_BACK_OFF);
    countdown = threshold << rewrites;
  }

  /** Whether its code keeps changing, and so would take down any region that took it in. */
  boolean isRestless() {
    return rewrites >= RESTLESS_REWRITES;
  }

  void hold() {
    countdown = HELD;
  }

  void release(int threshold) {
    if (countdown > HELD / 2) {
      countdown = threshold << rewrites;
    }
  }

  /** Counts a departure, and returns the site that it went to. */
  Site ledTo(int target, Profile profile) {
    departures++;
    if (firstSite == null) {
      first = target;
      firstSite = profile.at(target);
    }
    if (first == target) {
      firstCount++;
      return firstSite;
    }
    if (secondSite == null) {
      second = target;
      secondSite = profile.at(target);
    }
    if (second == target) {
      secondCount++;
      return secondSite;
    }
    ledElsewhere(target);
    return profile.at(target);
  }

  long departures() {
    return departures;
  }

  int successorCount() {
    return Long.signum(firstCount) + Long.signum(secondCount) + others.length / 2;
  }

  int successor(int index) {
    return index == 0 ? first : index == 1 ? second : others[2 * (index - 2)];
  }

  int countOf(int target) {
    if (target == first || target == second) {
      return (int) Math.min(target == first ? firstCount : secondCount, Integer.MAX_VALUE);
    }
    int index = indexInOthers(target);
    return index < others.length ? others[index + 1] : 0;
  }

  private void ledElsewhere(int target) {
    int index = indexInOthers(target);
    if (index < others.length) {
      others[index + 1] += others[index + 1] < Integer.MAX_VALUE ? 1 : 0;
    } else if (successorCount() < MAX_SUCCESSORS) {
      others = Arrays.copyOf(others, index + 2);
      others[index] = target;
      others[index + 1] = 1;
    }
  }

  private int indexInOthers(int target) {
    int index = 0;
    while (index < others.length && others[index] != target) {
      index += 2;
    }
    return index;
  }
}
