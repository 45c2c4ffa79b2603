package org.frsim.core.jit;

/** A piece of compiled code with one entry. Each is a hidden class, unloaded once dropped. */
abstract class Region {
  /** Returned in place of a PC when the dispatcher must stop; the frame then holds the PC. */
  static final int LEAVE = -1;

  /** The same, and the region must be compiled again without its {@link StackGuard}. */
  static final int STACK_UNFIT = -3;

  /** The same, for a store below {@link Frame#writeFloor}. */
  static final int BELOW_FLOOR = -5;

  /** An odd address, so that it matches no PC. */
  static final int NO_ENTRY = 1;

  int entry = NO_ENTRY;

  /** The budget that it may use before it next checks. */
  long margin;

  /** Runs from the entry, leaves the registers in the frame, and returns the next PC. */
  abstract int run(Frame frame);
}
