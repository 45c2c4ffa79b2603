package org.frsim.devices.exif;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/**
 * The two-sided RX_FIFO (MB91403 manual 4.2). The host fills one side while firmware reads the
 * other. A side counts as full from its last write until its last read.
 */
final class ReceiveFifo implements Stateful {
  static final int SIDE_BYTES = 768;

  private final ByteRing ring = new ByteRing(2 * SIDE_BYTES);

  /** How many bytes the host can write before both sides are full. */
  int room() {
    return 2 * SIDE_BYTES - extent();
  }

  int fullSides() {
    return extent() / SIDE_BYTES;
  }

  /** Which side firmware reads next: 0 for A, 1 for B. */
  int readingSide() {
    return ring.head() / SIDE_BYTES;
  }

  /** EXIFSR's code for a side: 0 empty, 1 holds data, 2 full. */
  int status(int side) {
    int turn = side == readingSide() ? 0 : 1;
    if (turn < fullSides()) {
      return 2;
    }
    return turn == fullSides() && unfinished() > 0 ? 1 : 0;
  }

  /** The unread bytes in the side that is not full yet. */
  int unfinished() {
    return Math.min(ring.size(), extent() % SIDE_BYTES);
  }

  int size() {
    return ring.size();
  }

  void add(int value) {
    ring.add(value);
  }

  int peek(int index) {
    return ring.peek(index);
  }

  void drop(int count) {
    ring.drop(count);
  }

  void clear() {
    ring.clear();
  }

  /** From the start of the side being read to the end of the data. */
  private int extent() {
    return ring.head() % SIDE_BYTES + ring.size();
  }

  @Override
  public void visitState(StateVisitor state) {
    ring.visitState(state);
    if (room() < 0) {
      throw state.invalid("size", "overfills the FIFO");
    }
  }
}
