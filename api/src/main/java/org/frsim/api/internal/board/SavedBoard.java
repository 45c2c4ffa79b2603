package org.frsim.api.internal.board;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.frsim.api.Board;
import org.frsim.api.Engine;
import org.frsim.api.Timing;
import org.frsim.api.internal.BoardSettings;
import org.frsim.api.internal.Snapshots;
import org.frsim.api.internal.Target;
import org.frsim.api.internal.Text;
import org.frsim.debug.snapshot.AtomicFile;
import org.frsim.debug.snapshot.Snapshot;

/** A snapshot, with the settings of the board that it came from. */
public final class SavedBoard implements org.frsim.api.Snapshot {
  private final Snapshot content;
  private final BoardSettings settings;

  private SavedBoard(Snapshot content, BoardSettings settings) {
    this.content = content;
    this.settings = settings;
  }

  static SavedBoard of(Target target) {
    return new SavedBoard(Snapshots.take(target), target.settings());
  }

  public static SavedBoard load(Path file) {
    try {
      BoardSettings usual =
          new BoardSettings("", Engine.JIT, Timing.FAST, false, Set.of(), true, null);
      return new SavedBoard(Snapshot.read(file), usual);
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }

  @Override
  public Board fork() {
    return SimulatedBoard.of(List.of(Snapshots.build(content, settings))).get(0);
  }

  @Override
  public void save(Path file) {
    try {
      AtomicFile.write(file, content.encode());
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }
}
