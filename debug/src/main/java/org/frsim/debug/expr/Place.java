package org.frsim.debug.expr;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;

/** Where a value is stored. */
sealed interface Place {
  record InMemory(int address) implements Place {}

  /** {@code bitOffset} counts from the top bit of the byte at the address. */
  record InBits(int address, int bitOffset, int bitSize) implements Place {}

  /**
   * Bytes that have been read or computed already. {@code register} is the CPU register that it
   * came from, or -1.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Held(byte[] bytes, int register) implements Place {}

  record Missing(String reason) implements Place {}

  record OfDevice(DeviceContext device) implements Place {}

  record OfRegister(Register register) implements Place {}
}
