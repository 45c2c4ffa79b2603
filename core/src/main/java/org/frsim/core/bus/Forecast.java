package org.frsim.core.bus;

import org.frsim.core.time.Clock;
import org.frsim.core.time.Scheduler;

/**
 * A device's promise about later reads of a register: they have no side effect, and their values
 * are known. It lets the engine skip a loop that polls the register. The promise ends by itself at
 * the next event, input or write to any device, so it has to cover only the passing of time.
 */
public final class Forecast {
  /** Time alone never changes the value. */
  public static final Forecast STEADY = new Forecast(0, Scheduler.NEVER, 0, 0);

  /**
   * Like {@link #STEADY}, for a watchdog's register that wait loops write. A write changes nothing
   * that can be read and moves no event, and of several equal writes only the last one matters.
   */
  public static final Forecast KEEP_ALIVE = new Forecast(0, Scheduler.NEVER, 0, 0);

  private final int step;
  private final long nextStepTick;
  private final long ticksPerStep;
  private final long steps;

  private Forecast(int step, long nextStepTick, long ticksPerStep, long steps) {
    this.step = step;
    this.nextStepTick = nextStepTick;
    this.ticksPerStep = ticksPerStep;
    this.steps = steps;
  }

  /** Reads give the present value until the clock's cycle count reaches this one. */
  public static Forecast until(Clock clock, long cycle) {
    return new Forecast(0, clock.timeOf(cycle), 0, 0);
  }

  /**
   * The value is a count that moves at a fixed rate.
   *
   * @param step 1 if it counts up, -1 if it counts down
   * @param nextStepCycle the clock's cycle count at which it next moves
   * @param steps how often it can move before it wraps, reloads or stops
   */
  public static Forecast counting(
      int step, Clock clock, long nextStepCycle, long cyclesPerStep, long steps) {
    long first = clock.timeOf(nextStepCycle);
    return first == Scheduler.NEVER
        ? STEADY
        : new Forecast(step, first, cyclesPerStep * clock.period(), steps);
  }

  /** Reads before this tick give the present value. */
  public static Forecast untilTick(long tick) {
    return new Forecast(0, tick, 0, 0);
  }

  /** As {@link #counting}, for a count that follows no clock. */
  public static Forecast countingFromTick(
      int step, long nextStepTick, long ticksPerStep, long steps) {
    return new Forecast(step, nextStepTick, ticksPerStep, steps);
  }

  /** 1 or -1 for a count, and 0 for a value that stays the same. */
  public int step() {
    return step;
  }

  /** Reads before the returned tick find the value moved by at most this many steps. */
  public long holdsUntil(int allowedSteps) {
    return nextStepTick + Math.min(allowedSteps, steps) * ticksPerStep;
  }
}
