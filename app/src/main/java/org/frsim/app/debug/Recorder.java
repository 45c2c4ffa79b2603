package org.frsim.app.debug;

import java.io.IOException;
import java.nio.file.Path;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Snapshots;
import org.frsim.api.internal.Text;
import org.frsim.app.run.Run;
import org.frsim.core.Stop;
import org.frsim.debug.history.HistoryBudget;
import org.frsim.debug.history.Timeline;
import org.frsim.debug.snapshot.Recording;
import org.frsim.support.AtomicFile;

/** {@code --record}. */
final class Recorder {
  private final Run run;
  private final Path file;
  private boolean written;

  Recorder(Run run, Path file) {
    this.run = run;
    this.file = file;
  }

  void start() throws IOException {
    AtomicFile.check(file);
    Timeline timeline = History.of(run);
    timeline.allow(HistoryBudget.CRASH_ONLY.withInputBytes(Recording.MAX_INPUT_BYTES));
    timeline.beforeForgetting(this::endEarly);
    run.onStop(this::end);
  }

  /** History is about to lose its beginning: it is full, or the user has started it afresh. */
  private void endEarly() {
    run.console()
        .say(
            file + ": the recording ends here, at instruction " + run.machine().cpu().instructions);
    try {
      write(false);
    } catch (FrsimException e) {
      run.fail(Text.cause(e));
    }
  }

  private void end(Stop stop) {
    if (!written) {
      write(
          switch (stop.reason()) {
            case EXITED, CRASHED, RULE_BROKEN, STUCK -> true;
            default -> false;
          });
    }
  }

  private void write(boolean endedItself) {
    written = true;
    SavedRuns.write(
        file, Recording.of(Snapshots.setupOf(run.board()), History.of(run), endedItself).encode());
  }
}
