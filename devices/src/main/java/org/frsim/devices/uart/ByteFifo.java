package org.frsim.devices.uart;

import java.util.Arrays;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/** The bytes that wait in one direction of a {@link LinUsart}, oldest first. */
final class ByteFifo implements Stateful {
  static final int CAPACITY = 16;

  private final byte[] bytes = new byte[CAPACITY];
  private int size;

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }

  int get(int index) {
    return bytes[index] & 0xFF;
  }

  /** Once it holds {@code depth} bytes, the new one replaces the newest, as in a data register. */
  void add(int value, int depth) {
    size = size < depth ? size + 1 : size;
    bytes[size - 1] = (byte) value;
  }

  int remove() {
    int oldest = get(0);
    System.arraycopy(bytes, 1, bytes, 0, --size);
    bytes[size] = 0;
    return oldest;
  }

  void clear() {
    Arrays.fill(bytes, (byte) 0);
    size = 0;
  }

  @Override
  public void visitState(StateVisitor state) {
    state.array("bytes", bytes);
    size = state.i32("size", size, 0, CAPACITY);
  }
}
