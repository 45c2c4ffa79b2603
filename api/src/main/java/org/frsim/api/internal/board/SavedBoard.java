package org.frsim.api.internal.board;

import java.io.IOException;
import java.nio.file.Path;
import org.frsim.api.Board;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Failures;
import org.frsim.emulation.BoardSettings;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Snapshots;
import org.frsim.support.AtomicFile;

/** A snapshot, with the settings of the board that it came from. */
public final class SavedBoard implements org.frsim.api.Snapshot {
  private final Snapshots.Loaded content;
  private final BoardSettings settings;

  private SavedBoard(Snapshots.Loaded content, BoardSettings settings) {
    this.content = content;
    this.settings = settings;
  }

  static SavedBoard of(EmulatedBoard board) {
    return new SavedBoard(
        new Snapshots.Loaded("the snapshot of " + board.name(), Snapshots.take(board)),
        board.settings());
  }

  public static SavedBoard load(Path file) {
    return new SavedBoard(Failures.translate(() -> Snapshots.load(file)), BoardSettings.DEFAULT);
  }

  public Snapshots.Loaded content() {
    return content;
  }

  @Override
  public Board fork() {
    int count = content.snapshot().setups().size();
    if (count != 1) {
      throw new FrsimException(
          content.name()
              + " holds "
              + count
              + " boards: use Board.builder().restore(snapshot).buildAll()");
    }
    return SimulatedBoard.of(Failures.translate(() -> content.fork(settings))).get(0);
  }

  @Override
  public void save(Path file) {
    try {
      AtomicFile.write(file, content.snapshot().encode());
    } catch (IOException e) {
      throw Failures.of(e);
    }
  }
}
