package org.frsim.devices.lan;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Frames as the buffers hold them: a length word, then words whose top byte is sent first. */
final class Words {
  /** The bits of a length word that count. */
  static final int LENGTH_MASK = 0x7FF;

  private Words() {}

  static int needed(int bytes) {
    return (bytes + 3) / 4;
  }

  /** The last word is filled with zeros. */
  static int[] of(byte[] frame) {
    int[] words = new int[needed(frame.length)];
    ByteBuffer.wrap(Arrays.copyOf(frame, 4 * words.length)).asIntBuffer().get(words);
    return words;
  }

  static byte[] toBytes(int[] words, int first, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * needed(length));
    bytes.asIntBuffer().put(words, first, needed(length));
    return Arrays.copyOf(bytes.array(), length);
  }
}
