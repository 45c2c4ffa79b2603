package org.frsim.core.jit.runtime;

import org.frsim.core.cpu.Alu;
import org.frsim.core.isa.Condition;

/**
 * NZVC as compiled code keeps them: the operands of the last addition or subtraction, and whatever
 * later instructions have overridden. The flags themselves are worked out only when asked for.
 */
public final class LazyFlags {
  /** The flags come from {@code a - b}. */
  public static final int SUBTRACTED = 0;

  /** The flags come from {@code a + b}. */
  public static final int ADDED = 1;

  /** The flags are the low bits of {@code a}. */
  public static final int GIVEN = 2;

  public static final int ORIGIN = 3;

  /** N and Z come from {@code result} instead. */
  public static final int OWN_NZ = 4;

  /** C is bit 0 of {@code carry} instead. */
  public static final int OWN_C = 8;

  /** V is set if {@code overflow} is not 0, instead. */
  public static final int OWN_V = 16;

  public static final int ALL = 31;

  private LazyFlags() {}

  public static int evaluate(int kind, int a, int b, int result, int carry, int overflow) {
    int origin = kind & ORIGIN;
    int flags =
        origin == SUBTRACTED
            ? Alu.subtractFlags(a, b, 0)
            : origin == ADDED ? Alu.addFlags(a, b, 0) : a;
    if ((kind & OWN_NZ) != 0) {
      flags = (flags & (Condition.OVERFLOW | Condition.CARRY)) | Alu.signAndZero(result);
    }
    if ((kind & OWN_C) != 0) {
      flags = (flags & ~Condition.CARRY) | (carry & 1);
    }
    if ((kind & OWN_V) != 0) {
      flags = (flags & ~Condition.OVERFLOW) | (overflow != 0 ? Condition.OVERFLOW : 0);
    }
    return flags;
  }
}
