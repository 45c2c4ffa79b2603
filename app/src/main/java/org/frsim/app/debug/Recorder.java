package org.frsim.app.debug;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.frsim.app.run.Run;
import org.frsim.core.Stop;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Snapshots;
import org.frsim.emulation.StopEvent;
import org.frsim.emulation.history.EmulationHistory;
import org.frsim.emulation.history.HistoryBudget;
import org.frsim.emulation.snapshot.Recording;
import org.frsim.support.AtomicFile;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** Writes the recording for {@code --record}. */
final class Recorder {
  private final Run run;
  private final Path file;
  private final EmulationHistory history;
  private boolean written;

  Recorder(Run run, Path file) {
    this.run = run;
    this.file = file;
    history =
        run.emulation()
            .startHistory(HistoryBudget.CRASH_ONLY.withInputBytes(Recording.MAX_INPUT_BYTES));
  }

  void start() throws IOException {
    AtomicFile.check(file);

    history.beforeForgetting(this::endEarly);
    run.onStop(this::end);
  }

  /**
   * Writes the recording now, because the history is about to drop its start: it is full, or the
   * user has restarted it.
   */
  private void endEarly() {
    run.console()
        .say(
            file + ": the recording ends here, at instruction " + run.machine().cpu().instructions);
    try {
      write(StopEvent.paused(run.mainBoard()));
    } catch (UsageException e) {
      run.fail(Text.cause(e));
    }
  }

  private void end(StopEvent event) {
    if (!written) {
      write(event);
    }
  }

  private void write(StopEvent event) {
    written = true;
    List<EmulatedBoard> boards = run.boards();
    Recording.Ending ending =
        new Recording.Ending(
            boards.indexOf(event.byOtherBoard() ? run.mainBoard() : event.board()),
            boards.indexOf(event.board()),
            event.isFailure() || event.reason() == Stop.Reason.EXITED);
    SavedRuns.write(file, Recording.of(Snapshots.setupsOf(boards), history, ending).encode());
  }
}
