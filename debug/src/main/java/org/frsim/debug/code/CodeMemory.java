package org.frsim.debug.code;

import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Instruction;

/** The bytes that an analysis reads: those of a running board, or those of an image. */
public interface CodeMemory {
  /** Reads 1, 2 or 4 bytes with no side effect. Where there is nothing, it gives 0. */
  int peek(int address, int size);

  boolean contains(int address);

  default Instruction instructionAt(int address) {
    return Instruction.decode(peek(address, 2));
  }

  /** False for unmapped, erased and zeroed memory. */
  default boolean mayHoldCode(int address) {
    int words = peek(address, 2) << 16 | peek(address + 2, 2);
    return words != 0 && words != -1 && contains(address);
  }

  static CodeMemory of(Bus bus) {
    return new CodeMemory() {
      @Override
      public int peek(int address, int size) {
        return bus.peek(address, size);
      }

      @Override
      public boolean contains(int address) {
        return bus.windowAt(address) != null;
      }
    };
  }
}
