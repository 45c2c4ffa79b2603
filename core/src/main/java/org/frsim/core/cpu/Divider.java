package org.frsim.core.cpu;

import static org.frsim.core.isa.Condition.CARRY;
import static org.frsim.core.isa.Condition.ZERO;

import org.frsim.core.isa.Operation;

/** Step division: MDH, MDL and the D0 and D1 flags, one instruction at a time. */
public final class Divider {
  /** Set for a negative dividend. */
  public static final int D0 = 1;

  /** Set when dividend and divisor differ in sign. */
  public static final int D1 = 2;

  public int high;
  public int low;
  public int signs;

  /** NZVC, of which the steps change Z and C. */
  public int flags;

  public void execute(Operation operation, int divisor) {
    switch (operation) {
      case DIV0S -> {
        high = low >> 31;
        signs = (low < 0 ? D0 : 0) | ((low ^ divisor) < 0 ? D1 : 0);
      }
      case DIV0U -> {
        high = 0;
        signs = 0;
      }
      case DIV1 -> step(divisor);
      case DIV2 -> {
        int trial = trial(divisor);
        setZeroAndCarry(trial == 0, trialCarry(divisor));
        high = trial == 0 ? 0 : high;
      }
      case DIV3 -> low += (flags & ZERO) != 0 ? 1 : 0;
      case DIV4S -> low = (signs & D1) != 0 ? -low : low;
      default -> throw new IllegalArgumentException(operation + " is no division step");
    }
  }

  /** The same as that many DIV1 steps, but one host division where that gives the same result. */
  public void steps(int count, int divisor) {
    int magnitude = (signs == D1 || signs == D0) ? -divisor : divisor;
    boolean negative = (signs & D0) != 0;
    // With a negative dividend the steps work on one's complements, so the same sum serves.
    if (count == 32 && magnitude > 0 && high == (negative ? -1 : 0)) {
      // The last step is left to run singly, as it sets the flags.
      int dividend = negative ? ~low : low;
      int upper = dividend >>> 1;
      int remainder = upper % magnitude;
      high = negative ? ~remainder : remainder;
      low = (low << 31) | (upper / magnitude);
      step(divisor);
      return;
    }
    for (int i = 0; i < count; i++) {
      step(divisor);
    }
  }

  private void step(int divisor) {
    high = (high << 1) | (low >>> 31);
    low <<= 1;
    int carry = trialCarry(divisor);
    if (((signs ^ (signs >>> 1) ^ carry) & 1) == 0) {
      high = trial(divisor);
      low |= 1;
    }
    setZeroAndCarry(high == 0, carry);
  }

  private int trial(int divisor) {
    return (signs & D1) != 0 ? high + divisor : high - divisor;
  }

  private int trialCarry(int divisor) {
    return CARRY
        & ((signs & D1) != 0
            ? Alu.addFlags(high, divisor, 0)
            : Alu.subtractFlags(high, divisor, 0));
  }

  private void setZeroAndCarry(boolean zero, int carry) {
    flags = (flags & ~(ZERO | CARRY)) | (zero ? ZERO : 0) | carry;
  }
}
