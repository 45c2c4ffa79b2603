package org.frsim.core.bus;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Every run within a short array, against the same done to plain bytes. */
class PackedBytesTest {
  private static final int BYTES = 28;

  @Test
  void moves() {
    for (int length = PackedBytes.MIN_LENGTH; length <= BYTES; length++) {
      for (int to = 0; to + length <= BYTES; to++) {
        for (int from = 0; from + length <= BYTES; from++) {
          byte[] bytes = noise();
          int[] words = packed(bytes);
          System.arraycopy(bytes, from, bytes, to, length);
          PackedBytes.move(words, to, from, length);
          assertThat(words).isEqualTo(packed(bytes));
        }
      }
    }
  }

  @Test
  void fills() {
    byte[] value = {(byte) 0x81, (byte) 0x92, (byte) 0xA3, (byte) 0xB4};
    for (int size = 1; size <= 4; size *= 2) {
      for (int length = 4 + size; length <= BYTES; length += size) {
        for (int to = 0; to + length <= BYTES; to += size) {
          byte[] bytes = noise();
          int[] words = packed(bytes);
          for (int at = to; at < to + length; at += size) {
            System.arraycopy(value, 4 - size, bytes, at, size);
          }
          PackedBytes.fill(words, to, length, 0x8192A3B4, size);
          assertThat(words).isEqualTo(packed(bytes));
        }
      }
    }
  }

  private static byte[] noise() {
    byte[] bytes = new byte[BYTES];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  private static int[] packed(byte[] bytes) {
    int[] words = new int[bytes.length / 4];
    ByteBuffer.wrap(bytes).asIntBuffer().get(words);
    return words;
  }
}
