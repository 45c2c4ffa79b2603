package org.frsim.core.time;

import org.frsim.core.state.StateVisitor;

/**
 * A clock whose cycles are counted, never ticked. The count runs on without a jump when the period
 * changes or the clock stops, and events set on it move with it.
 */
public final class Clock {
  private final Scheduler scheduler;
  private final String name;
  private long period;
  private long originTick;
  private long originCycles;

  /**
   * The cycles since the origin when they were last asked for. Counting on from there takes only a
   * 32-bit division, which is several times quicker. Any value gives the right result.
   */
  private long recentCycles;

  Clock(Scheduler scheduler, String name, long period) {
    this.scheduler = scheduler;
    this.name = name;
    this.period = period;
  }

  public String name() {
    return name;
  }

  /** Ticks per cycle, or 0 while stopped. */
  public long period() {
    return period;
  }

  public double hertz() {
    return period == 0 ? 0 : (double) scheduler.ticksPerSecond() / period;
  }

  /** Whole cycles since power-on. */
  public long cycles() {
    if (period == 0) {
      return originCycles;
    }
    long ticks = scheduler.now() - originTick;
    long sinceRecent = ticks - recentCycles * period;
    if ((sinceRecent | period) >>> (Integer.SIZE - 1) == 0) {
      recentCycles += (int) sinceRecent / (int) period;
    } else {
      recentCycles = ticks / period;
    }
    return originCycles + recentCycles;
  }

  /** Changes the period; 0 stops the clock. The cycle under way starts again at the new length. */
  public void setPeriod(long ticks) {
    if (ticks != period) {
      originCycles = cycles();
      originTick = scheduler.now();
      period = ticks;
      scheduler.periodChanged(this);
    }
  }

  /** When the count reaches this value, if the period stays as it is. */
  public long timeOf(long cycle) {
    long ahead = Math.max(0, cycle - originCycles);
    if (period == 0 || ahead >= (Scheduler.NEVER - originTick) / period) {
      return Scheduler.NEVER;
    }
    return originTick + ahead * period;
  }

  void visitState(StateVisitor state) {
    period = state.i32("period", (int) period, 0, Integer.MAX_VALUE);
    originTick = state.count("originTick", originTick);
    originCycles = state.count("originCycles", originCycles);
  }
}
