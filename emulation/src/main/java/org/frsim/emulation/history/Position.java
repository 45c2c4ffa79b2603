package org.frsim.emulation.history;

import java.util.List;
import org.frsim.debug.history.Moment;

/**
 * A point in the run of a whole emulation.
 *
 * @param time on the scale that its boards share
 * @param networkInputs how many frames had entered the network from outside
 */
record Position(long time, List<Moment> boards, long networkInputs) {
  boolean isAfter(Position other) {
    for (int i = 0; i < boards.size(); i++) {
      if (boards.get(i).tick() > other.boards.get(i).tick()) {
        return true;
      }
    }
    return time > other.time;
  }
}
