package org.frsim.debug.history;

import org.frsim.core.Machine;
import org.jspecify.annotations.Nullable;

/**
 * One board's view of a run's history. Any earlier moment can be reached, and the other boards go
 * there too. While a board is in its past, its input comes from a log and its output goes nowhere;
 * both are live again once it runs into its present.
 */
public interface History {
  Machine machine();

  Moment now();

  /** The earliest moment that can still be reached. */
  Moment beginning();

  /** The furthest moment reached, if the board is now behind it. */
  @Nullable Moment present();

  /** Goes to the first instruction boundary at or after the tick, if history reaches so far. */
  void seekTick(long tick);

  /** Goes back to just after the instruction with this number, counted from power-on. */
  void seekInstruction(long count);

  /** Goes to a moment that {@link #now} once gave. */
  void seek(Moment moment);

  /** Goes forwards to a moment, but leaves any further edits at its tick to be replayed later. */
  void seekBeforeNextEdit(Moment moment);

  /** Goes to the last checkpoint before the tick, and returns its moment. */
  Moment seekCheckpointBefore(long tick);

  /** Saves the present state, so that coming back to it is quick. */
  void checkpoint();

  /**
   * Replays the past up to a tick, past any failure from which the run once continued. It returns
   * at breakpoints only if asked to.
   */
  BoardStop rerun(long untilTick, boolean toBreakpoint);

  /**
   * Call it after a halt: it replays the edits that were made at this tick, and reconnects input
   * and output if this is the present.
   */
  void settle();

  /** Changes the board. In the past, that discards the history after it. */
  void edit(Edit edit);

  /** Goes back to a moment and discards all that followed, even the edits made at the same tick. */
  void discardAfter(Moment moment);

  /** Discards the whole history, and starts a new one at the current state. */
  void restart();

  /** Goes back to the beginning and discards all that followed, so that output is sent again. */
  void startOver();
}
