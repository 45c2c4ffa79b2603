package org.frsim.core.cpu;

import static org.frsim.core.isa.Condition.CARRY;
import static org.frsim.core.isa.Condition.NEGATIVE;
import static org.frsim.core.isa.Condition.OVERFLOW;
import static org.frsim.core.isa.Condition.ZERO;

/** The arithmetic that both engines share: the flags NZVC, and the bit searches. */
public final class Alu {
  private Alu() {}

  /** N and Z of a result, with V and C clear. */
  public static int signAndZero(int result) {
    return ((result >>> 28) & NEGATIVE) | (result == 0 ? ZERO : 0);
  }

  public static int addFlags(int a, int b, int carryIn) {
    int sum = a + b + carryIn;
    int overflow = (a ^ sum) & (b ^ sum);
    int carry = (a & b) | ((a | b) & ~sum);
    return signAndZero(sum) | ((overflow >>> 30) & OVERFLOW) | ((carry >>> 31) & CARRY);
  }

  public static int searchZero(int value) {
    return Integer.numberOfLeadingZeros(~value);
  }

  public static int searchOne(int value) {
    return Integer.numberOfLeadingZeros(value);
  }

  public static int searchChange(int value) {
    return Integer.numberOfLeadingZeros(value ^ (value >> 31));
  }

  /** C is the borrow. */
  public static int subtractFlags(int a, int b, int borrowIn) {
    int difference = a - b - borrowIn;
    int overflow = (a ^ b) & (a ^ difference);
    int borrow = (~a & b) | ((~a | b) & difference);
    return signAndZero(difference) | ((overflow >>> 30) & OVERFLOW) | ((borrow >>> 31) & CARRY);
  }

  /** The last bit that a left shift moves out by the count's low 5 bits; 0 if those are 0. */
  public static int carryOfLeftShift(int value, int count) {
    return (int) ((Integer.toUnsignedLong(value) << (count & 31)) >>> 32) & 1;
  }

  public static int carryOfRightShift(int value, int count) {
    return (int) (((long) value << 1) >>> (count & 31)) & 1;
  }
}
