package org.frsim.core.bus;

/** Why the bus is read. */
public enum Access {
  /** A load by the CPU or DMA. */
  READ,
  /** The read half of a read-modify-write instruction. */
  MODIFY,
  /** An instruction fetch. */
  FETCH,
  /** A debugger's read, which must have no side effect and break no rule. */
  PEEK
}
