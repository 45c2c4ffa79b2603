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
   * Re-executes the past up to a tick, passing the stops that the firmware was once taken beyond.
   * It returns at breakpoints only if asked to.
   */
  BoardStop rerun(long untilTick, boolean toBreakpoint);

  /**
   * Finishes a stop: repeats the edits that were made here, and goes live if this is the present.
   */
  void settle();

  /** Changes the board. In the past, that gives up the future that had been. */
  void edit(Edit edit);

  /** Goes back to a moment and discards all that followed, even the edits made at the same tick. */
  void discardAfter(Moment moment);

  /** Begins again at the present state, whatever has been done to it. */
  void restart();

  /** Goes back to the beginning and gives up all that followed, so that output is sent again. */
  void startOver();
}
