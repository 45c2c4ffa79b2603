package org.frsim.net.tcp;

import java.nio.ByteBuffer;

/** A queue of bytes that can also be read and written at an offset from its head. */
final class ByteRing {
  static final int CAPACITY = 1 << 15;

  private final byte[] bytes = new byte[CAPACITY];
  private int head;
  private int size;

  int size() {
    return size;
  }

  int room() {
    return CAPACITY - size;
  }

  /**
   * Stores bytes past the tail. They join the queue when {@link #grow} moves the tail over them.
   */
  void putBeyond(int gap, ByteBuffer from, int length) {
    int at = (head + size + gap) % CAPACITY;
    int first = Math.min(length, CAPACITY - at);
    from.get(bytes, at, first).get(bytes, 0, length - first);
  }

  void grow(int length) {
    size += length;
  }

  ByteBuffer copy(int offset, int length) {
    int at = (head + offset) % CAPACITY;
    int first = Math.min(length, CAPACITY - at);
    return ByteBuffer.allocate(length).put(bytes, at, first).put(bytes, 0, length - first).flip();
  }

  void discard(int length) {
    head = (head + length) % CAPACITY;
    size -= length;
  }
}
