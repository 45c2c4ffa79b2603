package org.frsim.devices.lan;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/** The 1,536 bytes that hold packets to send, each behind its length (MB91403 manual 3.3). */
final class TransmitBuffer implements Stateful {
  private static final int WORDS = 1536 / 4;

  private final int[] words = new int[WORDS];
  private int loaded;
  private int sent;

  /** Data words still to come for the packet being loaded; at 0, the next word is a length. */
  private int leftInPacket;

  boolean expectsLength() {
    return leftInPacket == 0;
  }

  /** A word that finds the buffer full is lost. */
  void add(int word) {
    if (loaded < WORDS) {
      leftInPacket =
          expectsLength() ? FrameWords.needed(word & FrameWords.LENGTH_MASK) : leftInPacket - 1;
      words[loaded++] = word;
    }
  }

  boolean isEmpty() {
    return sent == loaded;
  }

  /** The first packet, cut short if firmware loaded less than its length promised. */
  byte[] first() {
    return isEmpty() ? new byte[0] : FrameWords.toBytes(words, sent + 1, firstLength());
  }

  int firstLength() {
    return isEmpty() ? 0 : Math.min(words[sent] & FrameWords.LENGTH_MASK, 4 * (loaded - sent - 1));
  }

  /** The space is freed only when every packet has been sent. */
  void dropFirst() {
    sent += 1 + FrameWords.needed(firstLength());
    if (sent >= loaded) {
      clear();
    }
  }

  void clear() {
    loaded = 0;
    sent = 0;
    leftInPacket = 0;
  }

  @Override
  public void visitState(StateVisitor state) {
    state.array("words", words);
    loaded = state.i32("loaded", loaded, 0, WORDS);
    sent = state.i32("sent", sent, 0, loaded);
    leftInPacket =
        state.i32("leftInPacket", leftInPacket, 0, FrameWords.needed(FrameWords.LENGTH_MASK));
  }
}
