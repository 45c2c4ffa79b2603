package org.frsim.scenario;

import java.time.Duration;
import org.frsim.api.Board;
import org.frsim.api.FrsimException;
import org.frsim.api.net.Network;
import org.jspecify.annotations.Nullable;

/** What a step works with: its board, the user network if there is one, and its time-out. */
record Stage(Board board, @Nullable Network userNetwork, Duration timeout, TextChecks texts) {
  Network gateway() {
    if (userNetwork == null) {
      throw new FrsimException("this step needs 'network: user'");
    }
    return userNetwork;
  }
}
