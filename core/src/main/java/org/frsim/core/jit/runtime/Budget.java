package org.frsim.core.jit.runtime;

/**
 * Compiled code counts cycles and instructions in one {@code long}, the budget. The upper bits hold
 * the cycles left in the slice. The lower bits count instructions down from all ones, so a single
 * subtraction charges both.
 */
public final class Budget {
  public static final int CYCLE_SHIFT = 20;

  private static final long INSTRUCTION_MASK = (1L << CYCLE_SHIFT) - 1;

  private Budget() {}

  /** The amount to subtract from a budget for this many cycles and instructions. */
  public static long of(long cycles, int instructions) {
    return (cycles << CYCLE_SHIFT) + instructions;
  }

  /** A fresh budget, from which no instruction has been charged yet. */
  static long allowing(long cycles) {
    return of(cycles, 0) + INSTRUCTION_MASK;
  }

  static long cyclesLeft(long budget) {
    return budget >> CYCLE_SHIFT;
  }

  static long instructionsCharged(long budget) {
    return ~budget & INSTRUCTION_MASK;
  }
}
