package org.frsim.devices;

/** What the DMA controller needs to know of the memory interface. */
public interface ExternalBus {
  /** The chip select that answers at the address, or -1. */
  int chipSelectAt(int address);

  /** The ticks for which one access holds the bus. */
  long accessTicks(int address, int size, boolean write);

  /** The I/O wait cycles set for fly-by transfers on this DMA channel. */
  int flyByWaits(int channel);
}
