package org.frsim.app.dashboard;

/** A record of what has happened on a board, which must follow the board when its time jumps. */
interface BoardLog {
  /** Forgets the events after the board's present time, which will not happen again. */
  void dropFuture();

  /** Forgets everything: the board has a state or a program whose past is unknown. */
  void clear();

  /** Returns an action that brings back the present content, for when a snapshot is restored. */
  Runnable save();
}
