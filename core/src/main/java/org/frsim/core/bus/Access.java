package org.frsim.core.bus;

/** Why the bus is read. */
public enum Access {
  /** A load by the CPU or DMA. */
  READ,
  /** The read half of a read-modify-write instruction. */
  MODIFY,
  /** An instruction fetch. */
  FETCH,
  /** A debugger's look, which must change nothing and warn of nothing. */
  PEEK
}
