package org.frsim.core;

/** Formats numbers in hexadecimal for messages. */
public final class Hex {
  private Hex() {}

  /** Such as {@code 0x000c0400}. */
  public static String word(int value) {
    String digits = Integer.toHexString(value);
    return "0x" + "0".repeat(8 - digits.length()) + digits;
  }
}
