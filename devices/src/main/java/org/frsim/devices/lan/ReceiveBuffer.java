package org.frsim.devices.lan;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/** The 3,072-byte ring that holds received packets, each behind its length (MB91403 manual 3.3). */
final class ReceiveBuffer implements Stateful {
  private static final int WORDS = 3072 / 4;

  private final int[] ring = new int[WORDS];
  private int head;
  private int used;

  /** Data words of the packet being read; at 0, the next word is a length. */
  private int leftInPacket;

  boolean isEmpty() {
    return used == 0;
  }

  /** Whether a packet waits whose length has not been read yet. */
  boolean hasUnreadPacket() {
    return used > leftInPacket;
  }

  boolean isAtLength() {
    return leftInPacket == 0;
  }

  /** Returns false, storing nothing, if the frame does not fit. */
  boolean add(byte[] frame) {
    if (1 + FrameWords.needed(frame.length) > WORDS - used) {
      return false;
    }
    ring[(head + used++) % WORDS] = frame.length;
    IntBuffer words = ByteBuffer.wrap(frame).asIntBuffer();
    while (words.hasRemaining()) {
      int tail = (head + used) % WORDS;
      int count = Math.min(words.remaining(), WORDS - tail);
      words.get(ring, tail, count);
      used += count;
    }
    if (frame.length % 4 != 0) {
      ring[(head + used++) % WORDS] = FrameWords.rest(frame);
    }
    return true;
  }

  /** An empty buffer gives 0. */
  int peek() {
    return used == 0 ? 0 : ring[head];
  }

  void drop() {
    if (used > 0) {
      leftInPacket =
          isAtLength()
              ? Math.min(FrameWords.needed(ring[head] & FrameWords.LENGTH_MASK), used - 1)
              : leftInPacket - 1;
      head = head + 1 == WORDS ? 0 : head + 1;
      used--;
    }
  }

  /** Drops the rest of the packet being read, or all of the next if none is begun. */
  void skipPacket() {
    if (isAtLength()) {
      drop();
    }
    head = (head + leftInPacket) % WORDS;
    used -= leftInPacket;
    leftInPacket = 0;
  }

  void clear() {
    head = 0;
    used = 0;
    leftInPacket = 0;
  }

  @Override
  public void visitState(StateVisitor state) {
    state.array("words", ring);
    head = state.i32("head", head, 0, WORDS - 1);
    used = state.i32("used", used, 0, WORDS);
    leftInPacket = state.i32("leftInPacket", leftInPacket, 0, used);
  }
}
