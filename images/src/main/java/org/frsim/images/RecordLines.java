package org.frsim.images;

import org.jspecify.annotations.Nullable;

/** The lines of an S-record or Intel HEX file, which are made of hexadecimal digits. */
final class RecordLines extends TextLines {
  private static final int MAX_LINE = 1024;

  RecordLines(String file, byte[] content) {
    super(file, content, MAX_LINE, "the line is longer than any record");
  }

  /** The text format that the content has, judged by a record among its first lines. */
  static @Nullable Format detect(byte[] content) {
    RecordLines lines = new RecordLines("", content);
    for (int i = 0; i < 20 && lines.advance(); i++) {
      // A truncated first record still counts. On later lines, only a plausible record does.
      int digits = i == 0 ? 1 : 8;
      if (lines.startsWith(':', digits)) {
        return Format.INTEL_HEX;
      }
      if (lines.startsWith('S', digits)) {
        return Format.S_RECORD;
      }
    }
    return null;
  }

  /** Whether the line starts with the mark, in either case, and so many hexadecimal digits. */
  boolean startsWith(char mark, int digits) {
    if (line.length() <= digits || Character.toUpperCase(line.charAt(0)) != mark) {
      return false;
    }
    for (int i = 1; i <= digits; i++) {
      if (digitValue(line.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }

  int digit(int index) {
    char character = line.charAt(index);
    int value = digitValue(character);
    if (value < 0) {
      String shown =
          character >= ' ' && character <= '~'
              ? "'" + character + "'"
              : "character " + ErrorText.octet(character);
      throw error(shown + " at position " + (index + 1) + " is not a hexadecimal digit");
    }
    return value;
  }

  /**
   * The record's bytes from a position on, once their number and sum have been checked.
   *
   * @param uncounted how many of them the first, the length, leaves out
   * @param sum what they must add up to, the checksum included
   */
  byte[] record(int from, int uncounted, int sum) {
    int digits = line.length() - from;
    byte[] bytes = new byte[digits / 2];
    int total = 0;
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (digit(from + 2 * i) << 4 | digit(from + 2 * i + 1));
      total += bytes[i];
    }
    int expected = 2 * (uncounted + (bytes.length == 0 ? 0 : bytes[0] & 0xff));
    if (digits != expected) {
      throw error(
          "the record is "
              + (digits < expected ? "cut short (truncated)" : "too long")
              + ": its length calls for "
              + expected
              + " digits, but it has "
              + digits);
    }
    if ((total & 0xff) != sum) {
      int given = bytes[bytes.length - 1] & 0xff;
      throw error(
          "bad checksum: the record has "
              + ErrorText.octet(given)
              + ", but its bytes give "
              + ErrorText.octet((given + sum - total) & 0xff));
    }
    return bytes;
  }

  static int bigEndian(byte[] bytes, int from, int length) {
    int value = 0;
    for (int i = from; i < from + length; i++) {
      value = value << 8 | (bytes[i] & 0xff);
    }
    return value;
  }

  private static int digitValue(char character) {
    return character < 0x80 ? Character.digit(character, 16) : -1;
  }
}
