package org.frsim.emulation;

/**
 * Where a run ends at the latest, in one board's terms. {@link Long#MAX_VALUE} is no limit.
 *
 * @param tick the run ends at the board's first instruction boundary at or after this
 * @param instructions counted from the board's power-on
 */
public record RunLimits(EmulatedBoard board, long tick, long instructions) {
  /** Runs until the board stops by itself. */
  public static RunLimits none(EmulatedBoard board) {
    return new RunLimits(board, Long.MAX_VALUE, Long.MAX_VALUE);
  }

  public static RunLimits untilTick(EmulatedBoard board, long tick) {
    return new RunLimits(board, tick, Long.MAX_VALUE);
  }

  /** With the time in nanoseconds since the board's power-on. */
  public static RunLimits ofNanos(EmulatedBoard board, long nanos, long instructions) {
    return new RunLimits(
        board,
        nanos == Long.MAX_VALUE ? nanos : board.machine().scheduler().toTicks(nanos),
        instructions);
  }

  /** Whichever of the two comes first, for time and for instructions. */
  RunLimits orEarlier(RunLimits other) {
    return new RunLimits(
        board, Math.min(tick, other.tick), Math.min(instructions, other.instructions));
  }
}
