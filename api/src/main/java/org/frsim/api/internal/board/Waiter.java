package org.frsim.api.internal.board;

import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Quantities;
import org.frsim.api.internal.Target;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.time.Scheduler;
import org.jspecify.annotations.Nullable;

/** Runs a board until something happens, and says why if it does not. */
final class Waiter {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(10);
  private static final long IDLE_INTERVAL_NANOS = 1_000_000;
  private static final long ONLY_WHEN_WOKEN = Long.MAX_VALUE;

  /** What is waited for. The words are made only for a failure. */
  record Goal(BooleanSupplier reached, Supplier<String> expected, Supplier<String> seen) {
    Goal(BooleanSupplier reached, String expected) {
      this(reached, () -> expected, () -> "");
    }
  }

  private final Target target;
  private final Machine machine;
  private final Scheduler time;
  private Duration timeout = USUAL_TIMEOUT;
  private long tickLimit = Long.MAX_VALUE;
  private long instructionLimit = Long.MAX_VALUE;
  private boolean listening;
  private boolean running;
  private @Nullable Object awaited;
  private @Nullable Stop lastStop;
  private @Nullable Throwable hookFailure;

  Waiter(Target target) {
    this.target = target;
    machine = target.machine();
    time = machine.scheduler();
  }

  void setLimits(long nanos, long instructions) {
    tickLimit = nanos == Long.MAX_VALUE ? nanos : time.toTicks(nanos);
    instructionLimit = instructions;
  }

  void setTimeout(Duration timeout) {
    this.timeout = checked(timeout);
  }

  /** The tick at which a wait that starts now fails. */
  long deadline() {
    return after(timeout);
  }

  long after(Duration span) {
    long tick = time.now() + time.toTicks(checked(span).toNanos());
    return tick < 0 ? Scheduler.NEVER - 1 : tick;
  }

  /** Ends the present run after this instruction, if the wait under way is for this source. */
  void wake(Object source) {
    if (source.equals(awaited)) {
      machine.stop(Stop.Reason.PAUSED, "");
    }
  }

  /** Runs a user's action in the middle of a run, which an exception must not unwind. */
  void guard(Runnable action) {
    try {
      action.run();
    } catch (RuntimeException | AssertionError e) {
      hookFailure = hookFailure == null ? e : hookFailure;
      machine.stop(Stop.Reason.CRASHED, "a hook threw " + e);
    }
  }

  void runFor(Duration span) {
    long end = after(span);
    if (!run(() -> time.now() >= end, end, ONLY_WHEN_WOKEN)
        && !(stoppedBy(Stop.Reason.EXITED) && Objects.requireNonNull(lastStop).status() == 0)
        && !stoppedBy(Stop.Reason.STUCK)) {
      throw new ExpectationError("the firmware to run for " + format(span), whyNot(end));
    }
  }

  int runToExit() {
    lastStop = null;
    await(new Goal(() -> stoppedBy(Stop.Reason.EXITED), "the firmware to exit"), this);
    return Objects.requireNonNull(lastStop).status();
  }

  /** Tests the goal whenever the source calls {@link #wake}. */
  void await(Goal goal, Object source) {
    awaited = source;
    try {
      poll(goal, ONLY_WHEN_WOKEN);
    } finally {
      awaited = null;
    }
  }

  /** Tests the goal at intervals. */
  void poll(Goal goal, long intervalNanos) {
    poll(goal, intervalNanos, deadline());
  }

  void poll(Goal goal, long intervalNanos, long deadline) {
    if (!run(goal.reached(), deadline, intervalNanos)) {
      String seen = goal.seen().get();
      throw new ExpectationError(
          goal.expected().get(), (seen.isEmpty() ? "" : seen + "\n") + whyNot(deadline));
    }
  }

  /** Returns whether the condition came true before the deadline or a stop of the firmware. */
  boolean run(BooleanSupplier condition, long deadline, long intervalNanos) {
    requireBetweenRuns();
    expectInput();
    long end = Math.min(deadline, tickLimit);
    boolean canGoOn = true;
    while (!condition.getAsBoolean()) {
      if (!canGoOn) {
        return false;
      }
      canGoOn =
          switch (advance(Math.min(end, nextLook(intervalNanos))).reason()) {
            case TIME_LIMIT -> time.now() < end;
            case PAUSED, BREAKPOINT, WAITING -> true;
            case INSTRUCTION_LIMIT, EXITED, STUCK, CRASHED, RULE_BROKEN -> false;
          };
      if (hasFaulted()) {
        return false;
      }
    }
    return true;
  }

  /** Whether the last run ended in a crash, or a broken rule on a strict board. */
  boolean hasFaulted() {
    return stoppedBy(Stop.Reason.CRASHED) || stoppedBy(Stop.Reason.RULE_BROKEN);
  }

  void requireBetweenRuns() {
    if (running) {
      throw new FrsimException("a hook cannot run, reset or save its board");
    }
  }

  String whyNot(long deadline) {
    Stop stop = Objects.requireNonNull(lastStop);
    return stop.reason() == Stop.Reason.TIME_LIMIT && deadline <= tickLimit
        ? "the time-out of " + format(timeout) + " passed, at " + target.place(stop.pc())
        : target.describe(stop);
  }

  /** An idle board is left alone for longer, but not for long, as queued input may wake it. */
  private long nextLook(long intervalNanos) {
    if (intervalNanos == ONLY_WHEN_WOKEN) {
      return Scheduler.NEVER;
    }
    long idle = Math.min(machine.idleUntil(), time.now() + time.toTicks(IDLE_INTERVAL_NANOS));
    return Math.max(time.now() + time.toTicks(intervalNanos), idle);
  }

  private Stop advance(long untilTick) {
    running = true;
    Stop stop;
    try {
      stop = machine.run(untilTick, instructionLimit);
    } finally {
      running = false;
    }
    lastStop = stop;
    Throwable failure = hookFailure;
    hookFailure = null;
    if (failure instanceof RuntimeException exception) {
      throw exception;
    } else if (failure instanceof AssertionError error) {
      throw error;
    }
    return stop;
  }

  private boolean stoppedBy(Stop.Reason reason) {
    return lastStop != null && lastStop.reason() == reason;
  }

  /** A test may send something later, so firmware that waits for input has not stopped for good. */
  private void expectInput() {
    if (!listening) {
      listening = true;
      machine.ports().inputs().values().forEach(port -> port.connect(new Feed(machine.ports())));
    }
  }

  private static Duration checked(Duration span) {
    if (span.isNegative() || span.compareTo(Quantities.MAX_DURATION) > 0) {
      throw new FrsimException("a time must be from 0 to 5 years, not " + span);
    }
    return span;
  }

  private static String format(Duration span) {
    return Quantities.format(span.toNanos());
  }
}
