package org.frsim.debug;

import java.util.List;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.debug.history.BoardStop;
import org.frsim.debug.history.History;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/** All that the debugger needs of whatever owns the boards. */
public interface RunControl {
  /**
   * A board to debug.
   *
   * @param console where typed characters enter it, or null if it has no serial port
   */
  record Target(
      String name,
      Program program,
      @Nullable InputPort console,
      History history,
      Outputs outputs) {}

  /** Where a board's text comes out. Each is null if the board has none. */
  record Outputs(
      @Nullable OutputPort console,
      @Nullable OutputPort standardOutput,
      @Nullable OutputPort standardError) {}

  List<Target> targets();

  /**
   * Runs all the boards, at the user's pace and within the user's limits, until one stops or the
   * given one reaches the tick or the instruction count since power-on. It waits for input if it
   * must.
   */
  BoardStop run(int board, long untilTick, long untilInstructions);

  /** Makes the present or next {@link #run} return soon. Any thread may call it. */
  void pause();
}
