package org.frsim.images.dwarf;

import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.frsim.images.debuginfo.Frame;

/** Register n holds 0x100 times n, and each byte of memory the low bits of its address. */
record FakeFrame(int pc) implements Frame {
  static final int CFA = 0x5000;

  @Override
  public OptionalInt register(int number) {
    return number < 16 ? OptionalInt.of(0x100 * number) : OptionalInt.empty();
  }

  @Override
  public OptionalInt cfa() {
    return OptionalInt.of(CFA);
  }

  @Override
  public OptionalInt memory(int address, int size) {
    return IntStream.range(address, address + size)
        .map(at -> at & 0xff)
        .reduce((a, b) -> a << 8 | b);
  }
}
