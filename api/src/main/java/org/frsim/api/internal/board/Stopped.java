package org.frsim.api.internal.board;

import org.frsim.api.StopCause;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.StopEvent;

/** A run's end in the API's terms. */
record Stopped(Reason reason, String board, int pc, int exitStatus, String message)
    implements StopCause {
  /** {@code failed} says that the run ended before what it was waiting for. */
  static StopCause of(StopEvent event, boolean failed, boolean timedOut) {
    Reason reason =
        switch (event.stop().reason()) {
          case EXITED -> Reason.EXITED;
          case CRASHED -> Reason.CRASHED;
          case RULE_BROKEN -> Reason.RULE_BROKEN;
          case STUCK -> Reason.HUNG;
          case PAUSED, BREAKPOINT, WAITING -> Reason.DONE;
          case TIME_LIMIT, INSTRUCTION_LIMIT ->
              !failed ? Reason.DONE : timedOut ? Reason.TIMED_OUT : Reason.LIMIT;
        };
    EmulatedBoard board = event.board();
    int pc = event.stop().pc();
    String message =
        switch (reason) {
          case DONE -> "the firmware was paused at " + board.place(pc);
          case TIMED_OUT -> "the time-out passed, at " + board.place(pc);
          default -> event.describe();
        };
    return new Stopped(reason, board.name(), pc, event.stop().status(), message);
  }
}
