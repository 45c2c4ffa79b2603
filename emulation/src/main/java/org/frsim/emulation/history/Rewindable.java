package org.frsim.emulation.history;

import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.port.InputPort;
import org.frsim.debug.history.BoardStop;
import org.frsim.emulation.EmulationState;
import org.jspecify.annotations.Nullable;

/** What an {@link EmulationHistory} is the history of. Boards are named by their index. */
public interface Rewindable {
  List<Machine> machines();

  /** The port that ends a board's standby, for an edit that moves its PC. */
  @Nullable InputPort wakePort(int board);

  EmulationState save();

  void restore(EmulationState state);

  /** How far the run has come, on a scale that all boards share. */
  long time();

  /** A board's tick on that scale. */
  long timeOf(int board, long tick);

  /** Runs all boards, unpaced and without the user's limits, until one of them stops. */
  BoardStop advance(int board, long untilTick, long untilInstructions);

  /** The network between several boards, or null for a lone board. */
  @Nullable Network network();

  /** A network that goes back in time with its boards. */
  interface Network {
    /** From now on, logs the frames that enter from outside, and replays those ahead in the log. */
    void setLog(InputLog log);

    /** Cuts off the outside, and mutes captures, until time is back where it is now. */
    void leavePresent();

    /** Cuts off the outside until this time, while a recording plays. */
    void playUntil(long time);

    /** Reconnects the outside at once. */
    void goLive();

    /** A board has been given this input from its log, so it no longer waits to be delivered. */
    void replayed(int board, Input input);
  }
}
