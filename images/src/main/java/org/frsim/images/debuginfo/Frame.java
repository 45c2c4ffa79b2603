package org.frsim.images.debuginfo;

import java.util.OptionalInt;

/** The registers and memory of one stack frame, where known. Reading them has no side effects. */
public interface Frame {
  /** For a caller, an address within the call instruction, such as the return address less 1. */
  int pc();

  /** Takes GCC's DWARF register numbers: 0 to 15 are R0 to R15, 17 is RP, 18 MDH and 19 MDL. */
  OptionalInt register(int number);

  /** The canonical frame address: the stack pointer as the function was entered. */
  OptionalInt cfa();

  /** The unsigned big-endian number in 1 to 4 bytes, at any alignment. */
  OptionalInt memory(int address, int size);
}
