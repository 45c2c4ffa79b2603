package org.frsim.images;

import org.jspecify.annotations.Nullable;

/**
 * The lines of a text image. This is the one place that deals with byte-order marks, UTF-16, line
 * ends, blank lines and blanks around a record, for both formats.
 */
final class RecordLines {
  private static final int DOS_END_OF_FILE = 0x1a;
  private static final int MAX_LINE = 1024;

  private final String file;
  private final byte[] content;
  private final int width;
  private final boolean bigEndian;
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int linesEnded;
  private int number;

  RecordLines(String file, byte[] content) {
    this.file = file;
    this.content = content;
    int first = content.length < 2 ? 1 : content[0] & 0xff;
    int second = content.length < 2 ? 1 : content[1] & 0xff;
    bigEndian = first == 0 || (first == 0xfe && second == 0xff);
    width = bigEndian || second == 0 || (first == 0xff && second == 0xfe) ? 2 : 1;
  }

  /** The text format that the content has, going by a record among its first lines. */
  static @Nullable Format detect(byte[] content) {
    RecordLines lines = new RecordLines("", content);
    for (int i = 0; i < 20 && lines.advance(); i++) {
      // A cut first record still counts; further down only a likely record does.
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

  /** Moves to the next line that is not blank. */
  boolean next() {
    boolean found = advance();
    if (line.length() > MAX_LINE) {
      throw error("the line is longer than any record");
    }
    return found;
  }

  int number() {
    return number;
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
              : "character " + Text.octet(character);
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
              + Text.octet(given)
              + ", but its bytes give "
              + Text.octet((given + sum - total) & 0xff));
    }
    return bytes;
  }

  /** An error at the present line, or after the end at the last one. */
  ImageException error(String cause) {
    return new ImageException(Text.line(file, number), cause);
  }

  static int bigEndian(byte[] bytes, int from, int length) {
    int value = 0;
    for (int i = from; i < from + length; i++) {
      value = value << 8 | (bytes[i] & 0xff);
    }
    return value;
  }

  private boolean advance() {
    line.setLength(0);
    while (position + width <= content.length && line.length() <= MAX_LINE) {
      char character = take();
      if (character == '\n' || character == '\r') {
        if (character == '\r' && position + width <= content.length && take() != '\n') {
          position -= width;
        }
        linesEnded++;
        if (!line.isEmpty()) {
          break;
        }
      } else if (!line.isEmpty() || !isBlank(character)) {
        number = linesEnded + 1;
        line.append(character);
      }
    }
    while (!line.isEmpty()
        && line.length() <= MAX_LINE
        && isBlank(line.charAt(line.length() - 1))) {
      line.setLength(line.length() - 1);
    }
    return !line.isEmpty();
  }

  private char take() {
    int at = position;
    position += width;
    if (width == 2) {
      int value = bigEndian(content, at, 2);
      return bigEndian ? (char) value : Character.reverseBytes((char) value);
    }
    if (at + 3 <= content.length && bigEndian(content, at, 3) == 0xefbbbf) {
      position += 2;
      return '\ufeff';
    }
    return (char) (content[at] & 0xff);
  }

  /** A byte-order mark counts as blank wherever it is, since joined files have several. */
  private static boolean isBlank(char character) {
    return character == ' '
        || character == '\t'
        || character == 0
        || character == DOS_END_OF_FILE
        || character == '\ufeff';
  }

  private static int digitValue(char character) {
    return character < 0x80 ? Character.digit(character, 16) : -1;
  }
}
