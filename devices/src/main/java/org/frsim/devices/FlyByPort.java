package org.frsim.devices;

/**
 * The I/O side of a fly-by DMA transfer, which is strobed rather than addressed (MB91403 manual
 * 1.7.4).
 */
public interface FlyByPort {
  /** Gives the next 1, 2 or 4 bytes for memory. */
  int take(int size);

  /** Accepts the next 1, 2 or 4 bytes from memory. */
  void give(int size, int value);

  /** The fewest I/O wait cycles with which it keeps up. */
  default int leastWaits() {
    return 0;
  }
}
