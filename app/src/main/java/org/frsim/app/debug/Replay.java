package org.frsim.app.debug;

import java.io.IOException;
import java.nio.file.Path;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Snapshots;
import org.frsim.api.internal.board.SavedBoard;
import org.frsim.app.run.Run;
import org.frsim.app.run.Setup;
import org.frsim.core.Stop;
import org.frsim.debug.history.Moment;
import org.frsim.debug.snapshot.DamagedFileException;
import org.frsim.debug.snapshot.Recording;

/** {@code --replay}. */
final class Replay {
  private final Path file;
  private final Recording recording;

  Replay(Setup setup, Path file) throws IOException {
    this.file = file;
    try {
      recording = Recording.read(file);
    } catch (DamagedFileException e) {
      throw new FrsimException(file + ": " + e.getMessage(), e);
    }
    setup.builder().restore(SavedBoard.from(file, recording.start()));
    setup.allowNoImage();
  }

  void start(Run run) {
    run.takeStdin();
    Snapshots.adoptRules(run.board(), recording.start().setup());
    History.of(run).play(recording.inputs(), recording.end().tick());
    if (!recording.endedItself()) {
      run.limitTicks(recording.end().tick());
    }
    run.onStop(stop -> check(run, stop));
  }

  /** Another release, or other options, can make the same input lead elsewhere. */
  private void check(Run run, Stop stop) {
    Moment now = History.of(run).now();
    Moment end = recording.end();
    boolean over =
        switch (stop.reason()) {
          case PAUSED, BREAKPOINT, TIME_LIMIT, INSTRUCTION_LIMIT -> now.tick() >= end.tick();
          default -> true;
        };
    if (over
        && !run.hasDriver()
        && (now.instructions() != end.instructions() || now.tick() != end.tick())) {
      throw new FrsimException(
          file
              + ": the replay differs from the recorded run, which ended at instruction "
              + end.instructions()
              + " and "
              + run.board().place(end.pc()));
    }
  }
}
