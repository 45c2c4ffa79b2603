package org.frsim.devices.i2c;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;

/**
 * Makes a master's clock and its start and stop conditions. It counts each half period from the
 * edge that it sees, so it keeps in step with other masters and waits for a slave that holds SCL
 * low (MB91403 manual 5.6.4).
 */
final class MasterClock extends LineDriver {
  /** What the next clock is for. */
  enum Goal {
    DATA,
    RESTART,
    STOP
  }

  /** The master that it serves. */
  interface Owner {
    void scheduleHalfPeriod(Event end, boolean high);

    /** It has let SDA go for a stop condition, and is idle. */
    void stopMade();
  }

  private enum Phase {
    IDLE,
    LOW,
    RISING,
    HIGH,
    PAUSED
  }

  private final Owner owner;
  private final Event halfPeriod;
  private Phase phase = Phase.IDLE;
  private Goal goal = Goal.DATA;

  MasterClock(BusLines lines, DeviceContext device, Owner owner) {
    super(lines, device, "clock");
    this.owner = owner;
    halfPeriod = device.event("halfPeriod", this::halfPeriodOver);
  }

  /** Makes a start condition now, and then clocks data. */
  void start() {
    goal = Goal.DATA;
    enter(Phase.HIGH);
    pullSda(true);
  }

  /** Holds SCL low until {@link #proceed}. */
  void pause() {
    phase = Phase.PAUSED;
    halfPeriod.cancel();
    pullScl(true);
  }

  void proceed(Goal next) {
    goal = next;
    enter(Phase.LOW);
    pullScl(true);
    pullSda(next == Goal.STOP);
  }

  void abandon() {
    phase = Phase.IDLE;
    goal = Goal.DATA;
    halfPeriod.cancel();
    letGo();
  }

  /** Whether a start condition seen now is this master's own. */
  boolean isStarting() {
    return goal == Goal.RESTART || (goal == Goal.DATA && pullsSda());
  }

  boolean isStopping() {
    return goal == Goal.STOP;
  }

  @Override
  boolean isMastering() {
    return phase != Phase.IDLE;
  }

  @Override
  void startSeen() {
    if (goal == Goal.RESTART) {
      start();
    }
  }

  @Override
  void clockRose() {
    if (phase == Phase.RISING) {
      enter(Phase.HIGH);
    }
  }

  @Override
  void clockFell() {
    if (phase == Phase.HIGH) {
      proceed(goal);
    }
  }

  private void halfPeriodOver() {
    if (phase == Phase.LOW) {
      phase = Phase.RISING;
      pullScl(false);
    } else if (goal == Goal.DATA) {
      pullScl(true);
    } else if (goal == Goal.RESTART) {
      start();
    } else {
      abandon();
      owner.stopMade();
    }
  }

  private void enter(Phase next) {
    phase = next;
    owner.scheduleHalfPeriod(halfPeriod, next == Phase.HIGH);
  }

  @Override
  void visitState(StateVisitor state) {
    super.visitState(state);
    phase = state.choice("phase", phase);
    goal = state.choice("goal", goal);
  }
}
