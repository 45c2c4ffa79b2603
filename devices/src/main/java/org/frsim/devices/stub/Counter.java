package org.frsim.devices.stub;

import org.frsim.core.bus.Forecast;
import org.frsim.core.bus.Lanes;
import org.frsim.core.device.Register;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Scheduler;
import org.jspecify.annotations.Nullable;

/** A count that starts from a register's stored value, and moves with time or with each read. */
final class Counter implements ValueSource {
  private final Register register;
  private final Scheduler time;
  private final int step;

  /** 0 if it counts reads. */
  private final long periodTicks;

  private long startTick;
  private int reads;

  Counter(Register register, Scheduler time, int step, long periodTicks) {
    this.register = register;
    this.time = time;
    this.step = step;
    this.periodTicks = periodTicks;
  }

  @Override
  public int value() {
    return register.get() + step * (periodTicks == 0 ? reads : (int) periodsPassed());
  }

  @Override
  public void advance() {
    if (periodTicks == 0) {
      reads++;
    }
  }

  @Override
  public void restart() {
    startTick = time.now();
    reads = 0;
  }

  @Override
  public @Nullable Forecast forecast(boolean unaltered) {
    if (periodTicks == 0) {
      return null;
    }
    long nextStep = startTick + (periodsPassed() + 1) * periodTicks;
    if (!unaltered || Math.abs(step) != 1) {
      return Forecast.untilTick(nextStep);
    }
    long beforeWrapping =
        Integer.toUnsignedLong((step > 0 ? ~value() : value()) & Lanes.mask(register.size()));
    long beforeTimeEnds = (Scheduler.NEVER - nextStep) / periodTicks;
    return Forecast.countingFromTick(
        step, nextStep, periodTicks, Math.min(beforeWrapping, beforeTimeEnds));
  }

  @Override
  public void visitState(StateVisitor state) {
    startTick = state.count("startTick", startTick);
    reads = state.i32("reads", reads);
  }

  private long periodsPassed() {
    return (time.now() - startTick) / periodTicks;
  }
}
