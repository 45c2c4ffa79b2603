package org.frsim.core.jit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An address at which the interpreter has started a block, and where that block led. */
final class Site {
  private static final int MAX_SUCCESSORS = 128;

  final int pc;

  /** Arrivals left until it is compiled. */
  int countdown;

  /** How often its code was overwritten after being compiled. */
  int rewrites;

  /** Slices that ended in its region since that was compiled. */
  int samples;

  /** How often its region has been compiled again for being hot. */
  int generation;

  @Nullable Region region;

  private long departures;
  private int[] successors = new int[2];
  private int[] counts = new int[2];
  private int successorCount;

  Site(int pc, int countdown) {
    this.pc = pc;
    this.countdown = countdown;
  }

  void ledTo(int target) {
    departures++;
    for (int i = 0; i < successorCount; i++) {
      if (successors[i] == target) {
        counts[i] += counts[i] < Integer.MAX_VALUE ? 1 : 0;
        return;
      }
    }
    if (successorCount < MAX_SUCCESSORS) {
      if (successorCount == successors.length) {
        successors = Arrays.copyOf(successors, 2 * successorCount);
        counts = Arrays.copyOf(counts, 2 * successorCount);
      }
      successors[successorCount] = target;
      counts[successorCount++] = 1;
    }
  }

  long departures() {
    return departures;
  }

  int successorCount() {
    return successorCount;
  }

  int successor(int index) {
    return successors[index];
  }

  int countOf(int target) {
    for (int i = 0; i < successorCount; i++) {
      if (successors[i] == target) {
        return counts[i];
      }
    }
    return 0;
  }
}
