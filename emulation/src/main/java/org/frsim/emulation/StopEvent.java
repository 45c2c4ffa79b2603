package org.frsim.emulation;

import org.frsim.core.Stop;

/**
 * Why a run of an emulation ended.
 *
 * @param board the board that stopped
 * @param stop that board's own account
 * @param byOtherBoard whether it is another board than the one that the run was asked for
 */
public record StopEvent(EmulatedBoard board, Stop stop, boolean byOtherBoard) {
  /** A run that the user ended, with the board standing where it is. */
  public static StopEvent paused(EmulatedBoard board) {
    return new StopEvent(
        board, new Stop(Stop.Reason.PAUSED, board.machine().cpu().pc, 0, ""), false);
  }

  /** Another board's exit ends a run only if its status is not 0, so it counts as a crash. */
  public Stop.Reason reason() {
    return byOtherBoard && stop.reason() == Stop.Reason.EXITED
        ? Stop.Reason.CRASHED
        : stop.reason();
  }

  /** Whether the run was paused or reached a breakpoint, so that it can simply go on. */
  public boolean isPause() {
    return reason() == Stop.Reason.PAUSED || reason() == Stop.Reason.BREAKPOINT;
  }

  /** Whether firmware crashed, hung, or broke a rule on a strict board. */
  public boolean isFailure() {
    return reason() == Stop.Reason.CRASHED
        || reason() == Stop.Reason.RULE_BROKEN
        || reason() == Stop.Reason.STUCK;
  }

  /** A phrase for the user, which names the board if it is another. */
  public String describe() {
    return (byOtherBoard ? "on the board " + board.name() + ", " : "") + board.describe(stop);
  }
}
