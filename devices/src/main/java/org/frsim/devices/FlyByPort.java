package org.frsim.devices;

/**
 * The I/O side of a fly-by DMA transfer, which is strobed rather than addressed. The MB91403 wires
 * only receive buffers this way, so data moves only from I/O to memory (its manual, 1.7.4).
 */
public interface FlyByPort {
  /** Gives the next 1, 2 or 4 bytes for memory. */
  int take(int size);

  /** The fewest I/O wait cycles with which it keeps up. */
  default int leastWaits() {
    return 0;
  }
}
