package org.frsim.debug.monitor;

import org.frsim.debug.DebugException;

/** A range of addresses for {@code find}, {@code dump} or {@code restore}. */
record MemoryRange(int start, int length) {
  static final int MAX_BYTES = 32 << 20;

  /** From the start up to, but not including, the end. Both are unsigned. */
  static MemoryRange between(long start, long end) {
    if (end <= start) {
      throw new DebugException("Invalid memory address range (end <= start).");
    } else if (start < 0 || end > 1L << 32) {
      throw new DebugException("The range lies outside the address space.");
    } else if (end - start > MAX_BYTES) {
      throw new DebugException("At most " + (MAX_BYTES >> 20) + " MiB can be handled at once.");
    }
    return new MemoryRange((int) start, (int) (end - start));
  }

  /** The value of an expression as an unsigned address. */
  static long address(View view, String expression) {
    long value = view.evaluate(expression).asLong();
    return value < 0 ? Integer.toUnsignedLong((int) value) : value;
  }

  @Override
  public String toString() {
    long first = Integer.toUnsignedLong(start);
    return "(0x" + Long.toHexString(first) + " to 0x" + Long.toHexString(first + length) + ")";
  }
}
