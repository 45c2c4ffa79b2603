package org.frsim.api.internal.board;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.StopCause;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.time.Scheduler;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.RunLimits;
import org.frsim.emulation.StopEvent;
import org.frsim.support.Quantities;
import org.jspecify.annotations.Nullable;

/** Runs a board until something happens, and says why if it does not. */
final class Waiter {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(10);
  private static final long IDLE_INTERVAL_NANOS = 1_000_000;
  private static final long ONLY_WHEN_WOKEN = Long.MAX_VALUE;

  /** A condition to wait for. Its descriptions are built only if the wait fails. */
  record Goal(BooleanSupplier reached, Supplier<String> expected, Supplier<String> seen) {
    Goal(BooleanSupplier reached, String expected) {
      this(reached, () -> expected, () -> "");
    }
  }

  private final EmulatedBoard board;
  private final Machine machine;
  private final Scheduler time;
  private Duration timeout = USUAL_TIMEOUT;
  private boolean listening;
  private @Nullable Object awaited;
  private @Nullable StopEvent lastStop;
  private boolean lastWaitFailed;
  private long lastDeadline;

  /** The board's own emulation, then that of each network that it has joined and not left. */
  private final Deque<Emulation> emulations = new ArrayDeque<>();

  Waiter(EmulatedBoard board) {
    this.board = board;
    machine = board.machine();
    time = machine.scheduler();
    emulations.add(new Emulation(List.of(board)));
  }

  /** The emulation that runs the board now. */
  Emulation emulation() {
    return emulations.getLast();
  }

  void join(Emulation network) {
    emulations.add(network);
  }

  void leave(Emulation network) {
    emulations.remove(network);
  }

  /** Notes how a run ended that a network made. */
  void noteRun(StopEvent event) {
    lastStop = event;
    lastWaitFailed = !event.isPause();
    lastDeadline = Scheduler.NEVER;
  }

  Optional<StopCause> stopCause() {
    return Optional.ofNullable(lastStop)
        .map(event -> Stopped.of(event, lastWaitFailed, hasTimedOut(lastDeadline)));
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

  void step() {
    long goal = machine.cpu().instructions + 1;
    long deadline = deadline();
    if (!run(() -> machine.cpu().instructions >= goal, deadline, ONLY_WHEN_WOKEN, goal)) {
      throw new ExpectationError("the CPU to run an instruction", whyNot(deadline));
    }
  }

  void runFor(Duration span) {
    long end = after(span);
    if (!run(() -> time.now() >= end, end, ONLY_WHEN_WOKEN)
        && !(stoppedBy(Stop.Reason.EXITED) && Objects.requireNonNull(lastStop).stop().status() == 0)
        && !stoppedBy(Stop.Reason.STUCK)) {
      throw new ExpectationError("the firmware to run for " + format(span), whyNot(end));
    }
  }

  int runToExit() {
    lastStop = null;
    await(new Goal(() -> stoppedBy(Stop.Reason.EXITED), "the firmware to exit"), this);
    return Objects.requireNonNull(lastStop).stop().status();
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
    return run(condition, deadline, intervalNanos, Long.MAX_VALUE);
  }

  private boolean run(
      BooleanSupplier condition, long deadline, long intervalNanos, long untilInstructions) {
    requireBetweenRuns();
    expectInput();
    lastDeadline = deadline;
    lastWaitFailed = true;
    boolean canGoOn = true;
    while (!condition.getAsBoolean()) {
      if (!canGoOn) {
        return false;
      }
      long look = Math.min(deadline, nextLook(intervalNanos));
      lastStop = emulation().run(new RunLimits(board, look, untilInstructions));
      boolean onlyLooking =
          stoppedBy(Stop.Reason.TIME_LIMIT) && time.now() >= look && time.now() < deadline;
      canGoOn = lastStop.isPause() || onlyLooking;
      if (hasFaulted()) {
        return false;
      }
    }
    lastWaitFailed = false;
    return true;
  }

  /** Whether the last run ended in a crash, or a broken rule on a strict board. */
  boolean hasFaulted() {
    return stoppedBy(Stop.Reason.CRASHED) || stoppedBy(Stop.Reason.RULE_BROKEN);
  }

  void requireBetweenRuns() {
    if (emulation().isRunning()) {
      throw new FrsimException("a hook cannot run, reset or save its board");
    }
  }

  String whyNot(long deadline) {
    StopEvent event = Objects.requireNonNull(lastStop);
    return hasTimedOut(deadline)
        ? "the time-out of " + format(timeout) + " passed, at " + board.place(event.stop().pc())
        : event.describe();
  }

  private boolean hasTimedOut(long deadline) {
    return stoppedBy(Stop.Reason.TIME_LIMIT) && time.now() >= deadline;
  }

  /**
   * An idle board is polled less often. The interval stays short, because queued input may wake it.
   */
  private long nextLook(long intervalNanos) {
    if (intervalNanos == ONLY_WHEN_WOKEN) {
      return Scheduler.NEVER;
    }
    long idle = Math.min(machine.idleUntil(), time.now() + time.toTicks(IDLE_INTERVAL_NANOS));
    return Math.max(time.now() + time.toTicks(intervalNanos), idle);
  }

  private boolean stoppedBy(Stop.Reason reason) {
    return lastStop != null && lastStop.reason() == reason;
  }

  /** A test may send something later, so firmware that waits for input is not hung. */
  private void expectInput() {
    if (!listening) {
      listening = true;
      machine.ports().inputs().values().forEach(port -> new QueuedInput(board, port));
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
