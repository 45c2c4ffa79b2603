package org.frsim.debug.gdb;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Reads the fields of a packet. A malformed one throws {@link IllegalArgumentException}. */
final class Fields {
  private final String text;
  private int position;

  Fields(String text, int start) {
    this.text = text;
    this.position = start;
  }

  boolean atEnd() {
    return position >= text.length();
  }

  /** A hexadecimal number of 32 bits, which a client may have sign-extended to 64. */
  int number() {
    int start = position;
    while (!atEnd() && HexFormat.isHexDigit(text.charAt(position))) {
      position++;
    }
    long number = Long.parseUnsignedLong(text, start, position, 16);
    if (number >>> 32 != 0 && number != (int) number) {
      throw new IllegalArgumentException("more than 32 bits");
    }
    return (int) number;
  }

  int numberThen(char separator) {
    int number = number();
    skip(separator);
    return number;
  }

  Fields skip(char separator) {
    if (atEnd() || text.charAt(position++) != separator) {
      throw new IllegalArgumentException("no " + separator);
    }
    return this;
  }

  int lastNumber() {
    int number = number();
    if (!atEnd()) {
      throw new IllegalArgumentException("more after the last field");
    }
    return number;
  }

  byte[] restAsHex() {
    return HexFormat.of().parseHex(text.substring(position));
  }

  byte[] restAsBytes() {
    return text.substring(position).getBytes(StandardCharsets.ISO_8859_1);
  }
}
