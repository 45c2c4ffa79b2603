package org.frsim.core.time;

import java.util.List;
import org.frsim.core.state.StateVisitor;
import org.jspecify.annotations.Nullable;

/**
 * An action that a device schedules for a later time. It is pending at most once, and can be
 * reused.
 */
public final class Event {
  final String name;
  long due = Scheduler.NEVER;
  boolean isBackground;

  /** Its index in the scheduler's list of scheduled events, or -1. */
  int place = -1;

  private final Scheduler scheduler;
  private final int order;
  private final Runnable action;
  private @Nullable Clock clock;
  private long cycle;

  Event(Scheduler scheduler, String name, int order, Runnable action) {
    this.scheduler = scheduler;
    this.name = name;
    this.order = order;
    this.action = action;
  }

  /**
   * Marks an event that can recur for ever and matters only if the CPU reacts, such as a timer's
   * underflow. A CPU that loops on itself with interrupts masked counts as hung if only such events
   * are pending. Any other event, such as a character being sent or a watchdog, keeps the run
   * going.
   */
  public Event background() {
    isBackground = true;
    return this;
  }

  public void atTick(long tick) {
    clock = null;
    cycle = 0;
    move(tick);
  }

  public void afterNanos(long nanos) {
    long tick = scheduler.now() + scheduler.toTicks(nanos);
    atTick(tick < 0 ? Scheduler.NEVER : tick);
  }

  /** Due when {@link Clock#cycles} reaches the value, however the clock changes until then. */
  public void atCycle(Clock clock, long cycle) {
    this.clock = clock;
    this.cycle = cycle;
    move(clock.timeOf(cycle));
  }

  public void afterCycles(Clock clock, long cycles) {
    atCycle(clock, clock.cycles() + cycles);
  }

  public void cancel() {
    if (isPending()) {
      atTick(Scheduler.NEVER);
    }
  }

  /** True also while the event waits on a stopped clock. */
  public boolean isPending() {
    return due != Scheduler.NEVER || clock != null;
  }

  /** The tick at which it will run, or {@link Scheduler#NEVER}. */
  public long dueTick() {
    return due;
  }

  boolean isBefore(Event other) {
    return due < other.due || (due == other.due && order < other.order);
  }

  void fire() {
    atTick(Scheduler.NEVER);
    action.run();
  }

  void follow(Clock changed) {
    if (clock == changed) {
      move(changed.timeOf(cycle));
    }
  }

  void visitState(StateVisitor state, List<Clock> clocks) {
    due = state.i64("due", due);
    cycle = state.i64("cycle", cycle);
    String clockName = state.text("clock", clock == null ? "" : clock.name());
    clock = null;
    for (Clock candidate : clocks) {
      if (candidate.name().equals(clockName)) {
        clock = candidate;
      }
    }
  }

  private void move(long tick) {
    due = Math.max(tick, scheduler.now());
    scheduler.moved(this);
  }
}
