package org.frsim.devices;

/** The memory interface, as the DMA controller and the clock controller see it. */
public interface ExternalBus {
  /** The chip select that answers at the address, or -1. */
  int chipSelectAt(int address);

  /** The ticks for which one access holds the bus. */
  long accessTicks(int address, int size, boolean write);

  /** The I/O wait cycles set for fly-by transfers on this DMA channel. */
  int flyByWaits(int channel);

  /** The hold and idle cycles that follow each fly-by transfer on this DMA channel. */
  int flyByHoldAndIdle(int channel);

  /** The chip is entering stop mode. */
  void clocksStopping();
}
