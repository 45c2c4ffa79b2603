package org.frsim.core.jit.runtime;

/** A piece of compiled code with one entry. Each is a hidden class, unloaded once dropped. */
public abstract class Region {
  /** Returned in place of a PC when the dispatcher must stop; the JIT state then holds the PC. */
  public static final int LEAVE = -1;

  /** The same, and the region must be compiled again without its {@code StackGuard}. */
  public static final int STACK_GUARD_FAILED = -3;

  /** The same, for a store below {@link JitState#writeFloor}. */
  public static final int BELOW_FLOOR = -5;

  /** The same, for an instruction that the interpreter must run this time. */
  public static final int INTERPRET = -7;

  /** The same, for an access outside its predicted range; see {@link JitState#mispredictedPc}. */
  public static final int MISPREDICTED = -9;

  /** An odd address, so that it matches no PC. */
  public static final int NO_ENTRY = 1;

  public int entry = NO_ENTRY;

  /**
   * The budget that it may use before its first test of the budget, so it needs that much to start.
   */
  public long entryBudget;

  /** Runs from the entry, leaves the registers in the JIT state, and returns the next PC. */
  public abstract int run(JitState jitState);
}
