package org.frsim.images;

import java.util.Arrays;
import java.util.List;
import org.frsim.images.debuginfo.NameText;

/**
 * One record of a Softune {@code .abs} file: a type, a length, a body and a checksum. Offsets are
 * within the body, and a field that lies outside it throws {@link ImageException}. The format has
 * no public specification; docs/images.md gives the layout and says which parts are inferred.
 */
final class AbsRecord {
  static final int SIGNATURE = 0x81;
  static final int STRINGS = 0x82;
  static final int HEADER = 0x84;
  static final int MODULE = 0x90;
  static final int SECTION = 0x92;
  static final int EXTERNAL_NAMES = 0x97;
  static final int DATA_BASE = 0xa0;
  static final int DATA = 0xa2;
  static final int DEBUG_START = 0xb0;
  static final int DEBUG_INDEX = 0xb1;
  static final int DEBUG_MODULE = 0xb2;
  static final int DEBUG_STRINGS = 0xb3;
  static final int SYMBOL = 0xb4;
  static final int BASE_TYPE = 0xc2;
  static final int AGGREGATE = 0xc3;
  static final int ARRAY = 0xc6;
  static final int POINTER = 0xc8;
  static final int QUALIFIER = 0xca;
  static final int PARAMETERS = 0xd0;
  static final int SCOPE = 0xd2;
  static final int FRAME = 0xd4;
  static final int LINES = 0xd8;
  static final int PROPERTY = 0xf0;
  static final int END = 0xff;

  private final String file;
  private final byte[] bytes;
  private final int start;
  private final int body;
  private final int size;

  /** Reads the record that starts at a position of the file, and checks its length and sum. */
  AbsRecord(String file, byte[] bytes, int start) {
    this.file = file;
    this.bytes = bytes;
    this.start = start;
    // Only the first record has a length of two bytes.
    int lengthBytes = start == 0 ? 2 : 4;
    body = start + 1 + lengthBytes;
    if (body > bytes.length) {
      throw new ImageException(file, "the file is cut short (truncated): it has no end record");
    }
    long length = Integer.toUnsignedLong(RecordLines.bigEndian(bytes, start + 1, lengthBytes));
    if (length < lengthBytes + 2) {
      throw error("its length of " + length + " is too small for a record");
    }
    if (length > bytes.length - start) {
      throw error(
          "the file is cut short (truncated): the record has "
              + length
              + " bytes, but only "
              + (bytes.length - start)
              + " are left");
    }
    size = (int) length - lengthBytes - 2;
    int sum = 0;
    for (int i = start; i < end(); i++) {
      sum += bytes[i];
    }
    if ((sum & 0xff) != 0xff) {
      throw error("bad checksum; if the file was copied as text, copy it again as binary");
    }
  }

  int type() {
    return bytes[start] & 0xff;
  }

  /** The size of the body. */
  int size() {
    return size;
  }

  /** The position in the file of the next record. */
  int end() {
    return body + size + 1;
  }

  int u8(int offset) {
    return bytes[require(offset, 1)] & 0xff;
  }

  int i32(int offset) {
    return RecordLines.bigEndian(bytes, require(offset, 4), 4);
  }

  /** The text that starts at an offset and ends at a zero byte. */
  String string(int offset) {
    return NameText.at(bytes, require(offset, 1), body + size);
  }

  byte[] bytes(int offset, int length) {
    int from = require(offset, length);
    return Arrays.copyOfRange(bytes, from, from + length);
  }

  /** The item of a list that a field of this record selects by its index. */
  <T> T select(int offset, List<T> items, String what) {
    int index = i32(offset);
    if (index < 0 || index >= items.size()) {
      throw error("there is no " + what + " number " + Integer.toUnsignedString(index));
    }
    return items.get(index);
  }

  /** The file and this record's position, for messages. */
  String place() {
    return file + ", record " + ErrorText.octet(type()) + " at byte " + start;
  }

  ImageException error(String cause) {
    return new ImageException(place(), cause);
  }

  private int require(int offset, int length) {
    if (offset < 0 || length < 0 || offset > size - length) {
      throw error("a field lies outside the record, whose body has " + size + " bytes");
    }
    return body + offset;
  }
}
