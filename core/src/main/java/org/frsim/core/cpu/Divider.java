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

  void execute(Operation operation, int divisor) {
    switch (operation) {
      case DIV0S -> startSigned(divisor);
      case DIV0U -> startUnsigned(divisor);
      case DIV1 -> step(divisor);
      case DIV2 -> correctRemainder(divisor);
      case DIV3 -> correctQuotient(divisor);
      case DIV4S -> signQuotient(divisor);
      default -> throw operation.unhandled();
    }
  }

  // Compiled code calls these directly. Each takes the divisor, so that all calls look alike.

  public void startSigned(int divisor) {
    high = low >> 31;
    signs = (low >>> 31) * D0 + ((low ^ divisor) >>> 31) * D1;
  }

  public void startUnsigned(int divisor) {
    high = 0;
    signs = 0;
  }

  public void correctRemainder(int divisor) {
    long trial = trial(divisor);
    setZeroAndCarry((int) trial == 0, carryOf(trial));
    high = (int) trial == 0 ? 0 : high;
  }

  public void correctQuotient(int divisor) {
    low += (flags & ZERO) / ZERO;
  }

  public void signQuotient(int divisor) {
    low = (signs & D1) != 0 ? -low : low;
  }

  /** The same as that many DIV1 steps, but one host division where that gives the same result. */
  public void steps(int divisor, int count) {
    int magnitude = (signs == D1 || signs == D0) ? -divisor : divisor;
    boolean negative = (signs & D0) != 0;
    // With a negative dividend the steps work on one's complements, so the same division applies.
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
    long trial = trial(divisor);
    int carry = carryOf(trial);
    int fits = ~(signs ^ (signs >>> 1) ^ carry) & 1;
    // Written without a branch, because the host could not predict it.
    high += ((int) trial - high) & -fits;
    low = (low << 1) | fits;
    setZeroAndCarry(high == 0, carry);
  }

  /** The trial subtraction or addition, with its borrow or carry in bit 32. */
  private long trial(int divisor) {
    long operand = divisor & 0xFFFFFFFFL;
    return (high & 0xFFFFFFFFL) + ((signs & D1) != 0 ? operand : -operand);
  }

  private static int carryOf(long trial) {
    return (int) (trial >>> 32) & CARRY;
  }

  private void setZeroAndCarry(boolean zero, int carry) {
    flags = (flags & ~(ZERO | CARRY)) | (zero ? ZERO : 0) | carry;
  }
}
