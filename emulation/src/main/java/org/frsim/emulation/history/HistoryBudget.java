package org.frsim.emulation.history;

/**
 * What a history may spend. Host time decides only where checkpoints fall, never what runs.
 *
 * @param stateBytes the memory for checkpoints; two are kept even if they need more
 * @param inputBytes the memory for input, past which the oldest history is forgotten
 * @param intervalNanos the least host time between checkpoints
 * @param costFactor how many times as long as a checkpoint takes the machine runs before the next
 */
public record HistoryBudget(
    int checkpoints, long stateBytes, long inputBytes, long intervalNanos, int costFactor) {
  /** For a debugger, where a step back has to be quick. */
  public static final HistoryBudget DEBUGGING =
      new HistoryBudget(200, 96L << 20, 64L << 20, 60_000_000, 40);

  /** For a plain run, which only ever looks back once, after a crash. */
  public static final HistoryBudget CRASH_ONLY =
      new HistoryBudget(2, 0, 4L << 20, 4_000_000_000L, 200);

  /** The same with room for this much input. */
  public HistoryBudget withInputBytes(long bytes) {
    return new HistoryBudget(checkpoints, stateBytes, bytes, intervalNanos, costFactor);
  }
}
