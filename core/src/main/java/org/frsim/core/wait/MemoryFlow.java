package org.frsim.core.wait;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Forecast;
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

  Slope load(int address, int size) {
    int index = bus.plainIndex(address, size, false);
    if (index < 0) {
      return readDevice(address, size);
    }
    int cell = variables.cell(index, address, size, false);
    repeatable &= cell != LoopVariables.NO_CELL;
    return cell == LoopVariables.NO_CELL ? Slope.NONE : variables.read(cell);
  }

  void store(int address, int size, int value, Slope slope) {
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

  private Slope readDevice(int address, int size) {
    Forecast forecast = bus.forecast(address, size);
    deviceReads++;
    if (forecast == null) {
      repeatable = false;
    } else if (forecast.step() != 0 && timer == null) {
      timer = forecast;
      return new Slope(0, 0, forecast.step());
    } else {
      steadyUntil = Math.min(steadyUntil, forecast.holdsUntil(0));
    }
    return Slope.NONE;
  }
}
