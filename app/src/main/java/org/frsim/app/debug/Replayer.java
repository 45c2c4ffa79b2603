package org.frsim.app.debug;

import java.io.IOException;
import java.nio.file.Path;
import org.frsim.app.run.Run;
import org.frsim.app.run.Setup;
import org.frsim.debug.history.Moment;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.RunLimits;
import org.frsim.emulation.Snapshots;
import org.frsim.emulation.StopEvent;
import org.frsim.emulation.history.EmulationHistory;
import org.frsim.emulation.history.HistoryBudget;
import org.frsim.emulation.snapshot.DamagedFileException;
import org.frsim.emulation.snapshot.Recording;
import org.frsim.support.UsageException;

/** Plays a recording for {@code --replay}, and checks that the run ends as it did. */
final class Replayer {
  private final Path file;
  private final Recording recording;

  Replayer(Setup setup, Path file) throws IOException {
    this.file = file;
    try {
      recording = Recording.read(file);
    } catch (DamagedFileException e) {
      throw new UsageException(file + ": " + e.getMessage(), e);
    }
    setup.builder().restore(new Snapshots.Loaded(file.toString(), recording.start()));
    setup.allowNoImage();
  }

  void start(Run run) {
    run.takeStdin();

    EmulationHistory history = run.emulation().startHistory(HistoryBudget.CRASH_ONLY);
    long endNanos = 0;
    for (int i = 0; i < run.boards().size(); i++) {
      EmulatedBoard board = run.boards().get(i);
      Recording.Track track = recording.tracks().get(i);
      Snapshots.adoptRules(board, recording.start().setups().get(i));
      history.play(i, track.inputs(), track.end().tick());
      endNanos = Math.max(endNanos, board.machine().scheduler().toNanos(track.end().tick()));
    }
    history.playNetwork(recording.networkInputs(), endNanos);
    Recording.Ending ending = recording.ending();
    run.setMainBoard(run.boards().get(ending.mainBoard()));
    EmulatedBoard stopped = run.boards().get(ending.stoppedBoard());
    Moment end = recording.tracks().get(ending.stoppedBoard()).end();
    if (!ending.byItself()) {
      run.emulation().limit(RunLimits.untilTick(stopped, end.tick()));
    }
    run.onStop(stop -> check(run, stop, stopped, history.of(ending.stoppedBoard()).now(), end));
  }

  /**
   * Warns if the run has diverged from the recording, as it can with another release or other
   * options.
   */
  private void check(Run run, StopEvent stop, EmulatedBoard board, Moment now, Moment end) {
    boolean over =
        switch (stop.reason()) {
          case PAUSED, BREAKPOINT, TIME_LIMIT, INSTRUCTION_LIMIT -> now.tick() >= end.tick();
          default -> true;
        };
    if (over
        && !run.hasDriver()
        && (now.instructions() != end.instructions() || now.tick() != end.tick())) {
      throw new UsageException(
          file
              + ": the replay differs from the recorded run, which ended at instruction "
              + end.instructions()
              + " and "
              + board.place(end.pc()));
    }
  }
}
