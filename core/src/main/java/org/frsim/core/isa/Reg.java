package org.frsim.core.isa;

/** Register numbers. Those below {@link #COUNT} are the ones that GDB uses. */
public final class Reg {
  public static final int AC = 13;
  public static final int FP = 14;
  public static final int SP = 15;
  public static final int PC = 16;
  public static final int PS = 17;
  public static final int TBR = 18;
  public static final int RP = 19;
  public static final int SSP = 20;
  public static final int USP = 21;
  public static final int MDH = 22;
  public static final int MDL = 23;
  public static final int COUNT = 24;

  /**
   * Always 0. It fills an operand that has no register, so that every operand is computed by the
   * same sum.
   */
  public static final int ZERO = 24;

  /** A special-register code with no register behind it: reads 0 and ignores writes. */
  public static final int NONE = 25;

  private static final String[] SPECIAL = {"pc", "ps", "tbr", "rp", "ssp", "usp", "mdh", "mdl"};

  private Reg() {}

  public static String name(int register) {
    return register < PC ? "r" + register : register < COUNT ? SPECIAL[register - PC] : "???";
  }

  static int special(int code) {
    return TBR + code < COUNT ? TBR + code : NONE;
  }

  /** Whether reading or writing it takes more than an array access. */
  static boolean isSystem(int register) {
    return register == PS || register == SSP || register == USP || register == NONE;
  }
}
