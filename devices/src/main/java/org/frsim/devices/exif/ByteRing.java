package org.frsim.devices.exif;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/** A first-in, first-out queue of bytes with a fixed capacity. */
final class ByteRing implements Stateful {
  private final byte[] bytes;
  private int head;
  private int size;

  ByteRing(int capacity) {
    bytes = new byte[capacity];
  }

  int size() {
    return size;
  }

  int room() {
    return bytes.length - size;
  }

  /** The position in the buffer of the oldest byte. */
  int head() {
    return head;
  }

  void add(int value) {
    bytes[(head + size++) % bytes.length] = (byte) value;
  }

  /** The byte at this distance from the oldest. */
  int peek(int index) {
    return bytes[(head + index) % bytes.length] & 0xFF;
  }

  void drop(int count) {
    head = (head + count) % bytes.length;
    size -= count;
  }

  void clear() {
    head = 0;
    size = 0;
  }

  @Override
  public void visitState(StateVisitor state) {
    state.array("bytes", bytes);
    head = state.i32("head", head, 0, bytes.length - 1);
    size = state.i32("size", size, 0, bytes.length);
  }
}
