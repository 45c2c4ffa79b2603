package org.frsim.devices.crypto;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/**
 * MD5 (RFC 1321) or SHA-1 (RFC 3174) part way through a message. The JDK's digests do not expose
 * their state, which a snapshot needs, so both compression functions are implemented here.
 */
final class RunningHash implements Stateful {
  static final int BLOCK_BYTES = 64;

  private static final int[] INITIAL = {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0};
  private static final int[] MD5_SHIFTS = {
    7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21
  };
  private static final int[] MD5_SINES = new int[64];

  static {
    Arrays.setAll(MD5_SINES, i -> (int) (long) (Math.abs(StrictMath.sin(i + 1)) * 0x1p32));
  }

  private final Runnable onBlock;
  private final int[] chain = new int[INITIAL.length];
  private final byte[] block = new byte[BLOCK_BYTES];
  private final int[] schedule = new int[80];
  private boolean sha1;
  private long length;

  RunningHash(Runnable onBlock) {
    this.onBlock = onBlock;
  }

  void begin(boolean useSha1) {
    sha1 = useSha1;
    length = 0;
    System.arraycopy(INITIAL, 0, chain, 0, chain.length);
  }

  boolean isSha1() {
    return sha1;
  }

  /** The number of bytes hashed so far. */
  long length() {
    return length;
  }

  /** The bytes that wait for the rest of their block. */
  int waiting() {
    return (int) length & (BLOCK_BYTES - 1);
  }

  void add(int value) {
    block[waiting()] = (byte) value;
    length++;
    if (waiting() == 0) {
      ByteBuffer.wrap(block).order(order()).asIntBuffer().get(schedule, 0, 16);
      if (sha1) {
        compressSha1();
      } else {
        compressMd5();
      }
      onBlock.run();
    }
  }

  void add(byte[] bytes) {
    for (byte value : bytes) {
      add(value);
    }
  }

  byte[] finish() {
    byte[] bits = ByteBuffer.allocate(Long.BYTES).order(order()).putLong(8 * length).array();
    add(0x80);
    while (waiting() != BLOCK_BYTES - bits.length) {
      add(0);
    }
    add(bits);
    ByteBuffer digest = ByteBuffer.allocate(sha1 ? 20 : 16).order(order());
    digest.asIntBuffer().put(chain, 0, digest.capacity() / 4);
    return digest.array();
  }

  private ByteOrder order() {
    return sha1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  private void compressMd5() {
    int a = chain[0];
    int b = chain[1];
    int c = chain[2];
    int d = chain[3];
    for (int step = 0; step < 64; step++) {
      int mixed =
          switch (step / 16) {
            case 0 -> ((b & c) | (~b & d)) + schedule[step];
            case 1 -> ((b & d) | (c & ~d)) + schedule[(5 * step + 1) % 16];
            case 2 -> (b ^ c ^ d) + schedule[(3 * step + 5) % 16];
            default -> (c ^ (b | ~d)) + schedule[7 * step % 16];
          };
      int next =
          b + Integer.rotateLeft(a + mixed + MD5_SINES[step], MD5_SHIFTS[step / 16 * 4 + step % 4]);
      a = d;
      d = c;
      c = b;
      b = next;
    }
    accumulate(a, b, c, d, 0);
  }

  private void compressSha1() {
    for (int t = 16; t < 80; t++) {
      schedule[t] =
          Integer.rotateLeft(
              schedule[t - 3] ^ schedule[t - 8] ^ schedule[t - 14] ^ schedule[t - 16], 1);
    }
    int a = chain[0];
    int b = chain[1];
    int c = chain[2];
    int d = chain[3];
    int e = chain[4];
    for (int t = 0; t < 80; t++) {
      int mixed =
          switch (t / 20) {
            case 0 -> ((b & c) | (~b & d)) + 0x5A827999;
            case 1 -> (b ^ c ^ d) + 0x6ED9EBA1;
            case 2 -> ((b & c) | (b & d) | (c & d)) + 0x8F1BBCDC;
            default -> (b ^ c ^ d) + 0xCA62C1D6;
          };
      int next = Integer.rotateLeft(a, 5) + mixed + e + schedule[t];
      e = d;
      d = c;
      c = Integer.rotateLeft(b, 30);
      b = a;
      a = next;
    }
    accumulate(a, b, c, d, e);
  }

  private void accumulate(int... words) {
    for (int i = 0; i < chain.length; i++) {
      chain[i] += words[i];
    }
  }

  @Override
  public void visitState(StateVisitor state) {
    sha1 = state.bool("sha1", sha1);
    length = state.i64("length", length);
    state.array("chain", chain);
    state.array("block", block);
  }
}
