package org.frsim.debug.stack;

import org.frsim.debug.code.AbstractValue;

/** The registers as they were on entry to a function, or as they will be when it returns. */
final class EntryValues {
  /** Indexed by the bases of {@link AbstractValue}. */
  final int[] values = new int[AbstractValue.STACKED_PS + 1];

  /** A mask of the bases whose values are known. */
  int known;

  boolean knows(int base) {
    return (known >>> base & 1) != 0;
  }

  void set(int base, int value) {
    values[base] = value;
    known |= 1 << base;
  }

  void setIfConstant(int base, long value) {
    if (AbstractValue.isConstant(value)) {
      set(base, AbstractValue.offset(value));
    }
  }
}
