package org.frsim.images;

import org.frsim.images.debuginfo.NameText;

/**
 * The lines of a text file. This is the one place that deals with byte-order marks, UTF-16, line
 * ends, blank lines and the blanks around a line, for every text format.
 */
class TextLines {
  private static final int DOS_END_OF_FILE = 0x1a;

  private final String file;
  private final byte[] content;
  private final int maxLength;
  private final String tooLong;
  private final int width;
  private final boolean bigEndian;
  final StringBuilder line = new StringBuilder();
  private int position;
  private int linesEnded;
  private int number;

  TextLines(String file, byte[] content, int maxLength, String tooLong) {
    this.maxLength = maxLength;
    this.tooLong = tooLong;
    this.file = file;
    this.content = content;
    int first = content.length < 2 ? 1 : content[0] & 0xff;
    int second = content.length < 2 ? 1 : content[1] & 0xff;
    bigEndian = first == 0 || (first == 0xfe && second == 0xff);
    width = bigEndian || second == 0 || (first == 0xff && second == 0xfe) ? 2 : 1;
  }

  /** Moves to the next line that is not blank. */
  boolean next() {
    boolean found = advance();
    if (line.length() > maxLength) {
      throw error(tooLong);
    }
    return found;
  }

  String file() {
    return file;
  }

  int number() {
    return number;
  }

  /** The current line, without the blanks around it and with "?" for control characters. */
  String text() {
    return NameText.printable(line.toString().replace('\t', ' '));
  }

  /** An error at the current line; once the file has ended, that is the last line. */
  ImageException error(String cause) {
    return new ImageException(ErrorText.line(file, number), cause);
  }

  /** Like {@link #next}, but cuts a long line instead of refusing it. */
  boolean advance() {
    line.setLength(0);
    while (position + width <= content.length && line.length() <= maxLength) {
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
        && line.length() <= maxLength
        && isBlank(line.charAt(line.length() - 1))) {
      line.setLength(line.length() - 1);
    }
    return !line.isEmpty();
  }

  private char take() {
    int at = position;
    position += width;
    if (width == 2) {
      int value = RecordLines.bigEndian(content, at, 2);
      return bigEndian ? (char) value : Character.reverseBytes((char) value);
    }
    if (at + 3 <= content.length && RecordLines.bigEndian(content, at, 3) == 0xefbbbf) {
      position += 2;
      return '\ufeff';
    }
    return (char) (content[at] & 0xff);
  }

  /** A byte-order mark counts as blank wherever it is, since joined files have several. */
  private static boolean isBlank(char character) {
    return character == ' '
        || character == '\t'
        || character == '\f'
        || character == 0
        || character == DOS_END_OF_FILE
        || character == '\ufeff';
  }
}
