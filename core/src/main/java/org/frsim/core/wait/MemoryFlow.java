package org.frsim.core.wait;

import java.util.Arrays;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Forecast;
import org.frsim.core.cpu.Timing;
import org.frsim.core.time.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * Follows an iteration's data accesses: to cells of plain memory, reads of devices, and watchdog
 * feeds.
 */
final class MemoryFlow {
  private final Bus bus;
  private final LoopVariables variables;
  private final Bounds bounds;

  /** The one read whose value may count with time. Further ones have to keep their values. */
  private @Nullable Forecast timer;

  // The accesses so far, for a timing model.
  private final int[] addresses = new int[Timing.Path.MAX_ACCESSES];
  private final int[] sizes = new int[Timing.Path.MAX_ACCESSES];
  private final boolean[] writes = new boolean[Timing.Path.MAX_ACCESSES];
  private int accesses;

  private long steadyUntil;
  private int deviceReads;
  private boolean feedsWatchdog;
  private boolean repeatable;

  MemoryFlow(Bus bus, LoopVariables variables, Bounds bounds) {
    this.bus = bus;
    this.variables = variables;
    this.bounds = bounds;
  }

  void clear() {
    timer = null;
    steadyUntil = Scheduler.NEVER;
    deviceReads = 0;
    accesses = 0;
    feedsWatchdog = false;
    repeatable = true;
  }

  /** False after an access that has a side effect, is watched, or gives an unpredictable value. */
  boolean isRepeatable() {
    return repeatable;
  }

  boolean readsTimer() {
    return timer != null;
  }

  /** The watchdog notes the time of its last feed, so the last iteration has to be run. */
  boolean feedsWatchdog() {
    return feedsWatchdog;
  }

  int deviceReads() {
    return deviceReads;
  }

  /** The tick before which reads give what was assumed, with the timer's count moved this far. */
  long holdsUntil(int timerSteps) {
    return timer == null ? steadyUntil : Math.min(steadyUntil, timer.holdsUntil(timerSteps));
  }

  int accessCount() {
    return accesses;
  }

  /** Only for an iteration with no more accesses than a {@link Timing.Path} may have. */
  int[] addresses() {
    return Arrays.copyOf(addresses, accesses);
  }

  Timing.DataAccess access(int index) {
    return new Timing.DataAccess(sizes[index], writes[index]);
  }

  Slope load(int address, int size) {
    note(address, size, false);
    int index = bus.plainIndex(address, size, false);
    if (index < 0) {
      return readDevice(address, size);
    }
    int cell = variables.cell(index, address, size, false);
    repeatable &= cell != LoopVariables.NO_CELL;
    return cell == LoopVariables.NO_CELL ? Slope.NONE : variables.read(cell);
  }

  void store(int address, int size, int value, Slope slope) {
    note(address, size, true);
    int index = bus.plainIndex(address, size, true);
    if (index < 0 && bus.isKeepAlive(address, size)) {
      bounds.freeze(slope);
      feedsWatchdog = true;
      return;
    }
    int cell = index < 0 ? LoopVariables.NO_CELL : variables.cell(index, address, size, true);
    if (cell == LoopVariables.NO_CELL) {
      repeatable = false;
      return;
    }
    if (size < Integer.BYTES) {
      bounds.keepUpperBits(value, slope, Byte.SIZE * size);
    }
    variables.write(cell, slope);
  }

  private void note(int address, int size, boolean write) {
    if (accesses < addresses.length) {
      addresses[accesses] = address;
      sizes[accesses] = size;
      writes[accesses] = write;
    }
    accesses++;
  }

  private Slope readDevice(int address, int size) {
    Forecast forecast = bus.forecast(address, size);
    deviceReads++;
    if (forecast == null) {
      repeatable = false;
    } else if (forecast.step() != 0 && timer == null) {
      timer = forecast;
      return Slope.linear(0, 0, forecast.step());
    } else {
      steadyUntil = Math.min(steadyUntil, forecast.holdsUntil(0));
    }
    return Slope.NONE;
  }
}
