package org.frsim.core.jit.plan;

import java.util.Arrays;
import org.frsim.core.jit.runtime.Region;
import org.frsim.core.wait.WaitLoop;
import org.jspecify.annotations.Nullable;

/**
 * The profile of one block: how often the interpreter has run it, where it led, and the state of
 * its compilation.
 */
public final class BlockProfile {
  /**
   * A countdown that does not run out, for as long as a region that covers the block is being
   * compiled.
   */
  private static final int SUSPENDED = 1 << 30;

  /** Code that keeps being overwritten waits up to 2 to this power times longer to be compiled. */
  private static final int MAX_BACK_OFF = 10;

  /** Fewer rewrites than this may only mean that one program was loaded over another. */
  private static final int SELF_MODIFYING_REWRITES = 3;

  /**
   * A block that is already inside a region waits 2 to this power times longer to start its own.
   * Returns from interrupts reach every such block now and then, which is not worth a compilation.
   */
  private static final int COVERED_BACK_OFF = 3;

  private static final int MAX_SUCCESSORS = 128;
  private static final int[] NO_OTHERS = {};

  public final int pc;

  /** Arrivals left until it is compiled. */
  public int countdown;

  /** How often its code was overwritten after being compiled. */
  private int rewrites;

  /** The instructions in the region that starts here, from when it is planned; 0 if none does. */
  public int regionSize;

  public @Nullable Region region;

  /** The wait loop that starts here. Compiled code stops short of it, so that it can be skipped. */
  public @Nullable WaitLoop waitLoop;

  /** Its region has met a stack that is not in the middle of plain RAM. */
  public boolean stackGuardFailed;

  /** How often its region has been dropped because an access left its predicted range. */
  public int mispredictions;

  private long executions;

  // Most blocks have at most two successors. They are kept in fields, which saves cache misses.
  private int first = Region.NO_ENTRY;
  private int second = Region.NO_ENTRY;
  private long firstCount;
  private long secondCount;
  private @Nullable BlockProfile firstProfile;
  private @Nullable BlockProfile secondProfile;

  /** Further successors, each followed by its count. */
  private int[] others = NO_OTHERS;

  public BlockProfile(int pc, int countdown) {
    this.pc = pc;
    this.countdown = countdown;
  }

  /** Its region was dropped because the code changed. */
  public void rewritten(int threshold) {
    rewrites = Math.min(rewrites + 1, MAX_BACK_OFF);
    countdown = threshold << rewrites;
  }

  /**
   * Whether its code keeps being overwritten, which would invalidate any region that inlined it.
   */
  public boolean isSelfModifying() {
    return rewrites >= SELF_MODIFYING_REWRITES;
  }

  public void suspend() {
    countdown = SUSPENDED;
  }

  public void resume(int threshold) {
    if (countdown > SUSPENDED / 2) {
      countdown = threshold << Math.max(rewrites, COVERED_BACK_OFF);
    }
  }

  /** Counts one run of the block, and returns the profile of the block that it led to. */
  public BlockProfile recordSuccessor(int target, Profile profile) {
    executions++;
    if (firstProfile == null) {
      first = target;
      firstProfile = profile.at(target);
    }
    if (first == target) {
      firstCount++;
      return firstProfile;
    }
    if (secondProfile == null) {
      second = target;
      secondProfile = profile.at(target);
    }
    if (second == target) {
      secondCount++;
      return secondProfile;
    }
    recordOtherSuccessor(target);
    return profile.at(target);
  }

  /** Whether to sample the addresses that its next run accesses. Samples grow ever rarer. */
  public boolean isDueForSample() {
    return Long.bitCount(executions) == 1;
  }

  public long executions() {
    return executions;
  }

  public int successorCount() {
    return Long.signum(firstCount) + Long.signum(secondCount) + others.length / 2;
  }

  public int successor(int index) {
    return index == 0 ? first : index == 1 ? second : others[2 * (index - 2)];
  }

  public int countOf(int target) {
    if (target == first || target == second) {
      return (int) Math.min(target == first ? firstCount : secondCount, Integer.MAX_VALUE);
    }
    int index = indexInOthers(target);
    return index < others.length ? others[index + 1] : 0;
  }

  private void recordOtherSuccessor(int target) {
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
