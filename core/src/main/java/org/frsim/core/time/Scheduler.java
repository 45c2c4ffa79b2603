package org.frsim.core.time;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.jspecify.annotations.Nullable;

/**
 * A board's time and its pending events. Time is a count of ticks since power-on; a board picks a
 * tick rate at which every one of its clocks has a whole period, so no rounding ever builds up.
 */
public final class Scheduler implements Stateful {
  /** The time of an event that is not going to happen. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  /** The CPU during a slice, when it runs ahead of the scheduler's own time. */
  public interface Runner {
    /** The ticks from the start of the slice to the start of the present instruction. */
    long ticksAhead();

    /** An event is now due at this time, which may be before the planned end of the slice. */
    void eventDueAt(long tick);
  }

  private final long ticksPerSecond;
  private final long ratioTicks;
  private final long ratioNanos;
  private final List<Event> events = new ArrayList<>();
  private final List<Clock> clocks = new ArrayList<>();

  /** The scheduled events, in no order. They are few, so the earliest is found by a scan. */
  private Event[] due = new Event[8];

  private int dueCount;
  private long now;
  private @Nullable Event next;
  private @Nullable Runner runner;

  public Scheduler(long ticksPerSecond) {
    this.ticksPerSecond = ticksPerSecond;
    long divisor = greatestCommonDivisor(ticksPerSecond, NANOS_PER_SECOND);
    ratioTicks = ticksPerSecond / divisor;
    ratioNanos = NANOS_PER_SECOND / divisor;
  }

  public long ticksPerSecond() {
    return ticksPerSecond;
  }

  /** The present tick: an event's own time while it runs, else the start of the instruction. */
  public long now() {
    return runner == null ? now : now + runner.ticksAhead();
  }

  public long nowNanos() {
    return toNanos(now());
  }

  /** Rounds down. */
  public long toNanos(long ticks) {
    return scale(ticks, ratioNanos, ratioTicks, 0);
  }

  /** Rounds up, and gives {@link #NEVER} for a time too far off to count. */
  public long toTicks(long nanos) {
    return scale(nanos, ratioTicks, ratioNanos, ratioNanos - 1);
  }

  /** A clock that starts with this period in ticks; 0 is stopped. */
  public Clock newClock(String name, long period) {
    Clock clock = new Clock(this, name, period);
    clocks.add(clock);
    return clock;
  }

  /** Events that fall due together run in the order in which they were made. */
  public Event newEvent(String name, Runnable action) {
    Event event = new Event(this, name, events.size(), action);
    events.add(event);
    return event;
  }

  /**
   * An event that belongs to the host, such as a network's timer. It is a background event, and is
   * not saved.
   */
  public Event newHostEvent(Runnable action) {
    return newEvent("", action).background();
  }

  public long nextEventTime() {
    return next == null ? NEVER : next.due;
  }

  /** As {@link #nextEventTime}, without the host's events, on which no device may depend. */
  public long nextDeviceEventTime() {
    long first = NEVER;
    for (int i = 0; i < dueCount; i++) {
      Event event = due[i];
      if (event.due < first && !event.name.isEmpty()) {
        first = event.due;
      }
    }
    return first;
  }

  /** Whether any event is pending that is not {@linkplain Event#background background}. */
  public boolean hasWorkPending() {
    for (int i = 0; i < dueCount; i++) {
      if (!due[i].isBackground) {
        return true;
      }
    }
    return false;
  }

  /** Moves time on to the tick, running each event on the way at its own time. */
  public void advanceTo(long tick) {
    for (Event event = next; event != null && event.due <= tick; event = next) {
      now = Math.max(now, event.due);
      event.fire();
    }
    now = Math.max(now, tick);
  }

  /** Sets the runner at the start of a slice, and null at its end. */
  public void setRunner(@Nullable Runner runner) {
    this.runner = runner;
  }

  @Override
  public void visitState(StateVisitor state) {
    now = state.count("now", now);
    for (Clock clock : clocks) {
      clock.visitState(state.within("clock." + clock.name()));
    }
    for (Event event : events) {
      if (!event.name.isEmpty()) {
        event.visitState(state.within("event." + event.name), clocks);
        list(event);
      }
    }
    findNext();
  }

  void moved(Event event) {
    list(event);
    if (event == next) {
      findNext();
    } else if (event.due != NEVER && (next == null || event.isBefore(next))) {
      next = event;
    }
    if (runner != null) {
      runner.eventDueAt(event.due);
    }
  }

  void periodChanged(Clock clock) {
    for (Event event : events) {
      event.follow(clock);
    }
  }

  private void list(Event event) {
    if (event.due != NEVER && event.place < 0) {
      if (dueCount == due.length) {
        due = Arrays.copyOf(due, 2 * dueCount);
      }
      event.place = dueCount++;
      due[event.place] = event;
    } else if (event.due == NEVER && event.place >= 0) {
      Event last = due[--dueCount];
      due[event.place] = last;
      last.place = event.place;
      event.place = -1;
    }
  }

  private void findNext() {
    Event first = null;
    for (int i = 0; i < dueCount; i++) {
      if (first == null || due[i].isBefore(first)) {
        first = due[i];
      }
    }
    next = first;
  }

  private static long scale(long value, long times, long over, long bias) {
    if (Math.multiplyHigh(value, times) == 0 && value * times >= 0 && value * times + bias >= 0) {
      return (value * times + bias) / over;
    }
    BigInteger exact =
        BigInteger.valueOf(value)
            .multiply(BigInteger.valueOf(times))
            .add(BigInteger.valueOf(bias))
            .divide(BigInteger.valueOf(over));
    return exact.bitLength() < Long.SIZE ? exact.longValue() : NEVER;
  }

  private static long greatestCommonDivisor(long a, long b) {
    return b == 0 ? a : greatestCommonDivisor(b, a % b);
  }
}
