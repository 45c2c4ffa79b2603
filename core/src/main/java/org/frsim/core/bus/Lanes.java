package org.frsim.core.bus;

/** Bytes and half-words within a big-endian word. The low address bits pick the lane. */
public final class Lanes {
  private Lanes() {}

  public static int extract(int word, int address, int size) {
    return size == 4 ? word : (word >>> shift(address, size)) & mask(size);
  }

  public static int insert(int word, int address, int size, int value) {
    if (size == 4) {
      return value;
    }
    int shift = shift(address, size);
    return (word & ~(mask(size) << shift)) | ((value & mask(size)) << shift);
  }

  public static int mask(int size) {
    return -1 >>> (32 - 8 * size);
  }

  private static int shift(int address, int size) {
    return (~address & (4 - size)) << 3;
  }
}
