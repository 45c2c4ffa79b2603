package org.frsim.scenario;

import java.time.Duration;
import org.frsim.api.Board;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.net.Network;
import org.jspecify.annotations.Nullable;

/** What a step works with: its board, the user network if there is one, and its time-out. */
record StepContext(Board board, @Nullable Network userNetwork, Duration timeout, TextChecks texts) {
  /**
   * Lets the firmware print more once the outcome is settled. It does not matter how that run ends.
   */
  static void runForReport(Board board, Duration time) {
    try {
      board.runFor(time);
    } catch (ExpectationError stoppedEarly) {
      // The firmware has stopped, or a limit has been reached.
    }
  }

  Network gateway() {
    if (userNetwork == null) {
      throw new FrsimException("this step needs 'network: user'");
    }
    return userNetwork;
  }
}
