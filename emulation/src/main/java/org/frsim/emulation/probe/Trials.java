package org.frsim.emulation.probe;

import org.frsim.emulation.board.BoardException;
import org.jspecify.annotations.Nullable;

/**
 * Runs trials within a budget. It counts work, not host time, so every host gets the same result.
 */
final class Trials {
  /** The work allowed for each trial of the limit, on average. See {@link Trial#cost}. */
  private static final long AVERAGE_COST = 12_000_000;

  private static final int MAX_COMPLETIONS = 32;

  private final int maxTrials;
  private int count;
  private long cost;

  Trials(int maxTrials) {
    this.maxTrials = maxTrials;
  }

  int count() {
    return count;
  }

  boolean isSpent() {
    return count >= maxTrials || cost >= maxTrials * AVERAGE_COST;
  }

  /**
   * Runs the board, and again for as long as that shows RAM or registers that it lacks. Returns
   * null if the board cannot be built.
   */
  @Nullable Trial run(BaseBoard base, BoardGuess guess, int patience) {
    count++;
    Trial trial = null;
    BoardGuess next = guess;
    for (int i = 0; next != null && i < MAX_COMPLETIONS; i++) {
      try {
        trial = new Trial(base, next, patience);
      } catch (BoardException doesNotFit) {
        break;
      }
      cost += trial.cost;
      next = trial.missing.completed(base);
    }
    return trial;
  }
}
