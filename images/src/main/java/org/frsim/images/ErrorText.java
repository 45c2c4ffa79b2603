package org.frsim.images;

/** Formats numbers and places for error messages. */
final class ErrorText {
  private ErrorText() {}

  static String address(int value) {
    String digits = Integer.toHexString(value);
    return "0x" + "0".repeat(8 - digits.length()) + digits;
  }

  static String octet(int value) {
    return (value < 0x10 ? "0x0" : "0x") + Integer.toHexString(value);
  }

  static String line(String file, int number) {
    return file + ", line " + number;
  }
}
