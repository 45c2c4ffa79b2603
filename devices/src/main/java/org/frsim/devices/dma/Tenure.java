package org.frsim.devices.dma;

import org.frsim.core.Machine;
import org.frsim.core.time.Scheduler;

/**
 * One stretch for which the controller has the bus. The CPU is held meanwhile, so only another
 * event could see a transfer half done: all the blocks that start before the next one are moved at
 * once.
 */
final class Tenure {
  /** Bounds how long live input waits to be noticed. */
  private static final int MAX_CYCLES = 4096;

  private final long limit;
  private long cycles;
  private boolean contested;

  Tenure(Machine machine) {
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

  /** A request has changed, so the channels must be looked at after the present block. */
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
