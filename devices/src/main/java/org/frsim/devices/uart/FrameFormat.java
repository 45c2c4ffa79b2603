package org.frsim.devices.uart;

import org.frsim.devices.connector.LineSettings;

/**
 * The layout of a serial frame (core manual 6.8.5). A frame is held in an int with its first bit
 * lowest, and the bits past its end are 1, as the idle line is.
 *
 * @param extraBit what follows the data in an asynchronous frame
 */
record FrameFormat(boolean synchronous, int dataBits, ExtraBit extraBit, int stopBits) {
  /** The most levels of a frame that are looked at. */
  static final int MAX_BITS = 16;

  static final int IDLE_LINE = -1;

  enum ExtraBit {
    NONE,
    EVEN_PARITY,
    ODD_PARITY,
    DATA_MARK,
    ADDRESS_MARK
  }

  static FrameFormat of(LineSettings line) {
    ExtraBit parity =
        switch (line.parity()) {
          case 'E' -> ExtraBit.EVEN_PARITY;
          case 'O' -> ExtraBit.ODD_PARITY;
          default -> ExtraBit.NONE;
        };
    return new FrameFormat(false, line.dataBits(), parity, line.stopBits());
  }

  /** The usual notation, such as 8N1. An address or data bit counts as mark or space parity. */
  String shortName() {
    char parity =
        switch (extraBit) {
          case NONE -> 'N';
          case EVEN_PARITY -> 'E';
          case ODD_PARITY -> 'O';
          case DATA_MARK -> 'S';
          case ADDRESS_MARK -> 'M';
        };
    return "" + dataBits + parity + stopBits;
  }

  int sentBits() {
    return synchronous ? dataBits : stopBitPosition() + stopBits;
  }

  /** The receiver looks at one stop bit only. */
  int receivedBits() {
    return synchronous ? dataBits : stopBitPosition() + 1;
  }

  /** Edges of the baud clock in a bit. */
  int edgesPerBit() {
    return synchronous ? 2 : 32;
  }

  int encode(int character) {
    int data = character & ((1 << dataBits) - 1);
    if (synchronous) {
      return (IDLE_LINE << dataBits) | data;
    }
    return (IDLE_LINE << stopBitPosition()) | (extraBitFor(data) << (1 + dataBits)) | (data << 1);
  }

  int dataOf(int frame) {
    return (synchronous ? frame : frame >> 1) & ((1 << dataBits) - 1);
  }

  int withParityError(int frame) {
    return hasParity() ? frame ^ (1 << (1 + dataBits)) : frame;
  }

  int withFramingError(int frame) {
    return synchronous ? frame : frame & ~(1 << stopBitPosition());
  }

  boolean hasParityError(int frame) {
    return hasParity() && ((frame >> (1 + dataBits)) & 1) != extraBitFor(dataOf(frame));
  }

  boolean hasFramingError(int frame) {
    return !synchronous && ((frame >> stopBitPosition()) & 1) == 0;
  }

  /** The frame as one byte for each bit. */
  byte[] toLevels(int frame) {
    byte[] levels = new byte[sentBits()];
    for (int bit = 0; bit < levels.length; bit++) {
      levels[bit] = (byte) ((frame >> bit) & 1);
    }
    return levels;
  }

  static int fromLevels(byte[] levels) {
    int frame = IDLE_LINE;
    for (int bit = 0; bit < Math.min(levels.length, MAX_BITS); bit++) {
      frame &= levels[bit] == 0 ? ~(1 << bit) : IDLE_LINE;
    }
    return frame;
  }

  private boolean hasParity() {
    return extraBit == ExtraBit.EVEN_PARITY || extraBit == ExtraBit.ODD_PARITY;
  }

  private int stopBitPosition() {
    return 1 + dataBits + (extraBit == ExtraBit.NONE ? 0 : 1);
  }

  private int extraBitFor(int data) {
    return switch (extraBit) {
      case NONE, DATA_MARK -> 0;
      case ADDRESS_MARK -> 1;
      case EVEN_PARITY -> Integer.bitCount(data) & 1;
      case ODD_PARITY -> ~Integer.bitCount(data) & 1;
    };
  }
}
