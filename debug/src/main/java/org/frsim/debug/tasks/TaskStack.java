package org.frsim.debug.tasks;

/** What has been learned about one task's stack. */
final class TaskStack {
  final int number;
  final String name;

  /** The address of the kernel's control block for it, or 0. */
  final int controlBlock;

  /** The value that was loaded into the stack pointer when the stack was first entered. */
  final int firstSp;

  /** The highest address that the stack pointer is known to reach on it; unsigned. */
  long top;

  /** A stack that is always entered at its top is the kernel's own, and belongs to no task. */
  boolean restartsAtTop;

  TaskStack(int number, String name, int controlBlock, int firstSp, int top) {
    this.number = number;
    this.name = name;
    this.controlBlock = controlBlock;
    this.firstSp = firstSp;
    this.top = Integer.toUnsignedLong(top);
  }

  /** Whether the address lies between a stack pointer of this stack and its top. */
  boolean holds(int sp, int address) {
    return Integer.compareUnsigned(address, sp) >= 0 && Integer.toUnsignedLong(address) <= top;
  }
}
