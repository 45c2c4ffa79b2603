package org.frsim.core.bus;

import java.util.Arrays;

/** Moves and fills runs of bytes within an array of big-endian words, a word at a time. */
public final class PackedBytes {
  /** A run is at least this long, so its first and last bytes are in different words. */
  public static final int MIN_LENGTH = 5;

  private PackedBytes() {}

  /** As C's {@code memmove}. Positions count bytes from the start of the array. */
  public static void move(int[] words, int to, int from, int length) {
    int first = to >>> 2;
    int last = (to + length - 1) >>> 2;
    int ahead = (from - to) >> 2;
    int shift = ((from - to) & 3) << 3;
    int head = straddling(words, first + ahead, shift);
    int tail = straddling(words, last + ahead, shift);
    if (shift == 0) {
      System.arraycopy(words, first + 1 + ahead, words, first + 1, last - first - 1);
    } else if (ahead >= 0) {
      for (int i = first + 1; i < last; i++) {
        words[i] = (words[i + ahead] << shift) | (words[i + ahead + 1] >>> -shift);
      }
    } else {
      for (int i = last - 1; i > first; i--) {
        words[i] = (words[i + ahead] << shift) | (words[i + ahead + 1] >>> -shift);
      }
    }
    setEnds(words, to, length, head, tail);
  }

  /** Repeats the low {@code size} bytes of the value, from a position that is aligned to them. */
  public static void fill(int[] words, int to, int length, int value, int size) {
    int word = (value & Lanes.mask(size)) * (size == 1 ? 0x01010101 : size == 2 ? 0x00010001 : 1);
    Arrays.fill(words, (to >>> 2) + 1, (to + length - 1) >>> 2, word);
    setEnds(words, to, length, word, word);
  }

  /**
   * The 32 bits that start this many bits into a word. Bits beyond the ends of the array read as 0.
   */
  private static int straddling(int[] words, int index, int shift) {
    long high = index >= 0 ? words[index] : 0;
    long low = index + 1 < words.length ? words[index + 1] & 0xFFFFFFFFL : 0;
    return (int) (((high << 32) | low) >>> (32 - shift));
  }

  private static void setEnds(int[] words, int to, int length, int head, int tail) {
    int end = to + length - 1;
    words[to >>> 2] ^= (words[to >>> 2] ^ head) & (-1 >>> (to << 3));
    words[end >>> 2] ^= (words[end >>> 2] ^ tail) & (-1 << (~end << 3));
  }
}
