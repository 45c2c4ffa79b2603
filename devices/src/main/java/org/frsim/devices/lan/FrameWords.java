package org.frsim.devices.lan;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Frames as the buffers hold them: a length word, then words whose top byte is sent first. */
final class FrameWords {
  /** The bits of a length word that count. */
  static final int LENGTH_MASK = 0x7FF;

  private FrameWords() {}

  static int needed(int bytes) {
    return (bytes + 3) / 4;
  }

  /** The bytes after the last whole word, filled up with zeros. */
  static int rest(byte[] frame) {
    int start = frame.length & -4;
    return ByteBuffer.wrap(Arrays.copyOfRange(frame, start, start + 4)).getInt();
  }

  static byte[] toBytes(int[] words, int first, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * needed(length));
    bytes.asIntBuffer().put(words, first, needed(length));
    return Arrays.copyOf(bytes.array(), length);
  }
}
