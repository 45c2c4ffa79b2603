package org.frsim.core.bus;

import org.jspecify.annotations.Nullable;

/**
 * A device, or anything else that handles accesses in Java rather than as plain memory. The size is
 * 1, 2 or 4 bytes and the offset is a multiple of it. Values are big-endian, in the low bits, with
 * the rest zero.
 */
public interface BusTarget {
  int read(int offset, int size, Access access);

  void write(int offset, int size, int value);

  /** What later reads like this one will give. Null, which promises nothing, is always safe. */
  default @Nullable Forecast forecast(int offset, int size) {
    return null;
  }

  /**
   * A debugger's or loader's write. A target that wraps a memory stores the value there, with no
   * side effect.
   */
  default void poke(int offset, int size, int value) {
    write(offset, size, value);
  }
}
