package org.frsim.devices.dma;

import org.frsim.core.Machine;
import org.frsim.core.time.Scheduler;

/**
 * One period in which the DMA controller owns the bus. The CPU is stalled, so only another event
 * could see a transfer half done. All blocks that start before the next event are therefore moved
 * at once.
 */
final class BusTenure {
  /** Limits the delay before input from the host is noticed. */
  private static final int MAX_CYCLES = 4096;

  private final long limit;
  private long cycles;
  private boolean contested;

  BusTenure(Machine machine) {
    Scheduler scheduler = machine.scheduler();
    long period = machine.cpuClock().period();
    long quietTicks = Math.max(1, scheduler.nextDeviceEventTime() - scheduler.now());
    limit = period == 0 ? 0 : Math.min(MAX_CYCLES, (quietTicks - 1) / period + 1);
  }

  /** The CPU cycles taken so far. */
  long cycles() {
    return cycles;
  }

  boolean hasTimeLeft() {
    return cycles < limit;
  }

  /** Gives the bus to a channel, for one block or until something changes. */
  void grant(boolean oneBlock) {
    contested = oneBlock;
  }

  /** A request has changed, so the channels must be arbitrated again after the present block. */
  void arbitrateAgain() {
    contested = true;
  }

  boolean staysWithChannel() {
    return !contested && hasTimeLeft();
  }

  void blockMoved(long blockCycles) {
    cycles += blockCycles;
  }
}
