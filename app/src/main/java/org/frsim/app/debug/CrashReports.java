package org.frsim.app.debug;

import java.util.function.Consumer;
import org.frsim.app.run.Run;
import org.frsim.debug.Inspector;
import org.frsim.debug.history.History;
import org.frsim.debug.report.CrashReport;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.StopEvent;
import org.frsim.emulation.history.HistoryBudget;
import org.frsim.support.Text;

/** Explains a crash, a hang or a broken rule on stderr when it ends the run. */
final class CrashReports implements Consumer<StopEvent> {
  private final Run run;

  private CrashReports(Run run) {
    this.run = run;
  }

  /**
   * A lone board keeps a history for this, which costs it a rare checkpoint. Several boards do so
   * only under a debugger or while they are recorded, as each of their frames would be logged.
   */
  static void attach(Run run) {
    run.onStop(new CrashReports(run));
    if (run.boards().size() == 1) {
      run.emulation().startCrashHistory();
    }
  }

  @Override
  public void accept(StopEvent event) {
    if (event.isFailure()) {
      EmulatedBoard board = event.board();
      // The larger budget keeps each look further back from running all the way from power-on.
      History history =
          run.boards().size() == 1
              ? run.emulation().startHistory(HistoryBudget.DEBUGGING).of(0)
              : null;
      for (String line : CrashReport.of(new Inspector(board.machine(), board.program()), history)) {
        run.console().err().println(Text.printable(line));
      }
    }
  }
}
