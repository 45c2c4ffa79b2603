package org.frsim.images.dwarf;

import java.util.Arrays;
import org.frsim.images.debuginfo.NameText;

/** Reads big-endian numbers from part of a section, and never beyond it. */
final class Cursor {
  private final String section;
  private final byte[] bytes;
  private final int start;
  private final int end;
  private int position;

  Cursor(String section, byte[] bytes) {
    this(section, bytes, 0, bytes.length);
  }

  private Cursor(String section, byte[] bytes, int start, int end) {
    this.section = section;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    position = start;
  }

  /** The offset from the start of the section. */
  int position() {
    return position;
  }

  int remaining() {
    return end - position;
  }

  boolean hasMore() {
    return position < end;
  }

  /** Another cursor on the same bytes, at a position in the section. */
  Cursor at(long target) {
    if (target < start || target > end) {
      throw damage("offset 0x" + Long.toHexString(target) + " is out of range");
    }
    Cursor other = new Cursor(section, bytes, start, end);
    other.position = (int) target;
    return other;
  }

  /** Splits off the next bytes. */
  Cursor take(long length) {
    int from = skip(length);
    return new Cursor(section, bytes, from, position);
  }

  /** Splits off a unit that starts with its length. */
  Cursor takeUnit() {
    int length = i32();
    if (length == -1) {
      throw damage("64-bit DWARF is not supported");
    }
    return take(Integer.toUnsignedLong(length));
  }

  /** Moves forward, and returns the position from which it moved. */
  int skip(long length) {
    if (length < 0 || length > end - position) {
      throw damage("the data ends too soon");
    }
    position += (int) length;
    return position - (int) length;
  }

  int u8() {
    return bytes[skip(1)] & 0xff;
  }

  int u16() {
    return (int) number(2);
  }

  int i32() {
    return (int) number(4);
  }

  long number(int size) {
    long value = 0;
    for (int i = skip(size); i < position; i++) {
      value = value << 8 | (bytes[i] & 0xff);
    }
    return value;
  }

  long uleb() {
    return leb(false);
  }

  long sleb() {
    return leb(true);
  }

  byte[] rest() {
    return Arrays.copyOfRange(bytes, position, end);
  }

  /** The string here, without moving past it, at a cost that does not depend on its length. */
  String peekString() {
    return NameText.at(bytes, position, end);
  }

  void skipString() {
    int character;
    do {
      character = u8();
    } while (character != 0);
  }

  String string() {
    String text = peekString();
    skipString();
    return text;
  }

  DwarfException damage(String cause) {
    return new DwarfException(section + " at 0x" + Integer.toHexString(position) + ": " + cause);
  }

  private long leb(boolean signed) {
    long value = 0;
    for (int shift = 0; shift < 70; shift += 7) {
      int next = u8();
      value |= (long) (next & 0x7f) << shift;
      if (next < 0x80) {
        return signed && next >= 0x40 && shift < 57 ? value | -1L << (shift + 7) : value;
      }
    }
    throw damage("a number is too long");
  }
}
