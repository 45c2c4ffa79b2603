package org.frsim.api.internal;

import java.util.ArrayList;
import java.util.List;
import org.frsim.api.Board;

/** The API's view of a {@link Target}. */
public final class SimulatedBoard implements Board {
  private final Target target;

  private SimulatedBoard(Target target) {
    this.target = target;
  }

  public static List<Board> of(List<Target> targets) {
    List<Board> boards = new ArrayList<>();
    for (Target target : targets) {
      boards.add(new SimulatedBoard(target));
    }
    return boards;
  }

  Target target() {
    return target;
  }

  @Override
  public void close() {
    target.close();
  }
}
