package org.frsim.emulation;

import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.List;
import org.frsim.debug.RunControl;
import org.frsim.debug.history.BoardStop;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.emulation.history.EmulationHistory;

/** An emulation as its debugger sees it. */
final class DebugControl implements RunControl {
  private final Emulation emulation;
  private final EmulationHistory history;

  DebugControl(Emulation emulation, EmulationHistory history) {
    this.emulation = emulation;
    this.history = history;
  }

  @Override
  public List<Target> targets() {
    List<Target> targets = new ArrayList<>();
    for (EmulatedBoard board : emulation.boards()) {
      SerialConnector console = board.connectors().console();
      targets.add(
          new Target(
              board.name(),
              board.program(),
              console == null ? null : console.toBoard(),
              history.of(targets.size()),
              new Outputs(
                  console == null ? null : console.fromBoard(),
                  board.standardOutput(),
                  board.standardError())));
    }
    return targets;
  }

  @Override
  public BoardStop run(int board, long untilTick, long untilInstructions) {
    return emulation.toBoardStop(
        emulation.run(new RunLimits(emulation.boards().get(board), untilTick, untilInstructions)));
  }

  @Override
  public void pause() {
    emulation.pause();
  }
}
