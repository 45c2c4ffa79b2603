package org.frsim.debug;

import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.jspecify.annotations.Nullable;

/**
 * Why a step or run has ended.
 *
 * @param stop the reason that the machine gave
 * @param breakpoint the breakpoint or watchpoint that was hit
 * @param access what a watchpoint saw
 * @param note a problem to tell the user, such as a condition that could not be evaluated
 */
public record Halt(
    Kind kind,
    Stop stop,
    @Nullable Breakpoint breakpoint,
    @Nullable WatchedAccess access,
    String note) {
  /** The kinds of halt. After any of them, the machine can still be looked at and run backwards. */
  public enum Kind {
    /** The step is complete. */
    ARRIVED,
    BREAKPOINT,
    WATCHPOINT,
    /** The function whose variable was watched has returned, and the watchpoint is gone. */
    OUT_OF_SCOPE,
    /** A {@code longjmp} has left the call that the step was waiting for. */
    JUMPED_OUT,
    /** {@link Debugger#interrupt} was called. */
    INTERRUPTED,
    /** Running backwards, it came to the earliest moment that is kept. */
    HISTORY_BEGINS,
    /** The user's limit on instructions or time. */
    LIMIT,
    EXITED,
    /** A crash, a broken rule under strict rules, or a hang. */
    FAILED
  }

  /** A sentence for a halt of the kind {@link Kind#FAILED}. */
  public String failure() {
    String what =
        switch (stop.reason()) {
          case RULE_BROKEN -> "broke a rule";
          case STUCK -> "stopped for good";
          default -> "crashed";
        };
    return "The firmware " + what + ": " + stop.message();
  }

  /** This halt of another board, as a failure of the given one. */
  Halt ofOtherBoard(String name, Machine own) {
    String what = kind == Kind.EXITED ? "it exited with status " + stop.status() : stop.message();
    Stop.Reason reason = kind == Kind.FAILED ? stop.reason() : Stop.Reason.CRASHED;
    return of(Kind.FAILED, new Stop(reason, own.cpu().pc, 0, "on the board " + name + ", " + what));
  }

  static Halt of(Kind kind, Machine machine) {
    return of(kind, new Stop(Stop.Reason.PAUSED, machine.cpu().pc, 0, ""));
  }

  static Halt of(Kind kind, Stop stop) {
    return new Halt(kind, stop, null, null, "");
  }
}
