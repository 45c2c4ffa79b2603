package org.frsim.api;

/**
 * The address space, which is big-endian. Reads have no side effects, and writes also change ROM.
 * It is mapped as the firmware has it now, so variables are in place only after its start-up code.
 * An address where the board has nothing is refused.
 */
public interface Memory {
  /** The address of a symbol. */
  int address(String symbol);

  /** The value of a variable of 1, 2 or 4 bytes, zero-extended. */
  int read(String variable);

  /** Sets a variable of 1, 2 or 4 bytes. */
  void write(String variable, int value);

  /** Reads 1, 2 or 4 aligned bytes, zero-extended. */
  int read(int address, int size);

  /** Writes 1, 2 or 4 aligned bytes. */
  void write(int address, int size, int value);

  /** Reads a range. */
  byte[] readBytes(int address, int length);

  /** Writes a range. */
  void writeBytes(int address, byte[] bytes);

  /** Reads UTF-8 up to a zero byte. */
  String readString(int address);
}
