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
      leftInPacket = expectsLength() ? Words.needed(word & Words.LENGTH_MASK) : leftInPacket - 1;
      words[loaded++] = word;
    }
  }

  boolean isEmpty() {
    return sent == loaded;
  }

  /** The first packet, cut short if firmware loaded less than its length promised. */
  byte[] first() {
    return isEmpty() ? new byte[0] : Words.toBytes(words, sent + 1, firstLength());
  }

  int firstLength() {
    return isEmpty() ? 0 : Math.min(words[sent] & Words.LENGTH_MASK, 4 * (loaded - sent - 1));
  }

  /** The space comes free only once every packet has gone. */
  void dropFirst() {
    sent += 1 + Words.needed(firstLength());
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
    leftInPacket = state.i32("leftInPacket", leftInPacket, 0, Words.needed(Words.LENGTH_MASK));
  }
}
