package org.frsim.debug.code;

import org.frsim.core.isa.Reg;

/**
 * A value that the analysis knows as a base plus an offset, packed into a {@code long}. The base is
 * the {@link Reg} number of a register as it was on entry, {@link Reg#ZERO} for a constant, or one
 * of the bases below.
 */
public final class AbstractValue {
  public static final long UNKNOWN = -1;

  /** The base for whichever of SSP and USP was not R15 on entry. */
  public static final int OTHER_SP = Reg.USP;

  /** The base for the word on top of the stack on entry, which for a handler is the saved PC. */
  public static final int STACKED_PC = 26;

  /** The base for the second word on the stack on entry, which for a handler is the saved PS. */
  public static final int STACKED_PS = 27;

  /** The base for an unknown multiple of four, such as an index into a table of words. */
  static final int WORD_INDEX = 28;

  /** The base for some word of a table. The offset is the table's address. */
  static final int TABLE_ENTRY = 29;

  private AbstractValue() {}

  public static long of(int base, int offset) {
    return (long) base << 32 | Integer.toUnsignedLong(offset);
  }

  public static long constant(int number) {
    return of(Reg.ZERO, number);
  }

  /** It is -1 for {@link #UNKNOWN}. */
  public static int base(long value) {
    return (int) (value >> 32);
  }

  public static int offset(long value) {
    return (int) value;
  }

  public static boolean isConstant(long value) {
    return base(value) == Reg.ZERO;
  }

  static long add(long a, long b) {
    if (isConstant(b)) {
      return add(a, offset(b));
    }
    return isConstant(a) ? add(b, offset(a)) : UNKNOWN;
  }

  static long add(long value, int number) {
    return value == UNKNOWN || (base(value) == TABLE_ENTRY && number != 0)
        ? UNKNOWN
        : of(base(value), offset(value) + number);
  }
}
