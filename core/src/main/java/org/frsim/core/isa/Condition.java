package org.frsim.core.isa;

/** The branch conditions, in the order of their encoding, and the flag bits that they test. */
public enum Condition {
  RA,
  NO,
  EQ,
  NE,
  C,
  NC,
  N,
  P,
  V,
  NV,
  LT,
  GE,
  LE,
  GT,
  LS,
  HI;

  public static final int CARRY = 1;
  public static final int OVERFLOW = 2;
  public static final int ZERO = 4;
  public static final int NEGATIVE = 8;
  public static final int ALL_FLAGS = 15;

  /** Bit n is set if the condition holds when the flags NZVC are n. */
  public int truthTable() {
    int c = 0xAAAA;
    int v = 0xCCCC;
    int z = 0xF0F0;
    int n = 0xFF00;
    int table =
        switch (this) {
          case RA -> -1;
          case NO -> 0;
          case EQ -> z;
          case NE -> ~z;
          case C -> c;
          case NC -> ~c;
          case N -> n;
          case P -> ~n;
          case V -> v;
          case NV -> ~v;
          case LT -> v ^ n;
          case GE -> ~(v ^ n);
          case LE -> (v ^ n) | z;
          case GT -> ~((v ^ n) | z);
          case LS -> c | z;
          case HI -> ~(c | z);
        };
    return table & 0xFFFF;
  }
}
