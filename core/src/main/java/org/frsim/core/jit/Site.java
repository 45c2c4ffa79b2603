package org.frsim.core.jit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An address at which the interpreter has started a block, and where that block led. */
final class Site {
  /** A countdown that does not run out while a region that covers the site is being compiled. */
  static final int HELD = 1 << 30;

  private static final int MAX_SUCCESSORS = 128;

  final int pc;

  /** Arrivals left until it is compiled. */
  int countdown;

  /** How often its code was overwritten after being compiled. */
  int rewrites;

  /** The region that starts here, from the time that it is planned. */
  @Nullable Job job;

  @Nullable Region region;

  /** Its region has met a stack that is not in the middle of plain RAM. */
  boolean stackUnfit;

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
