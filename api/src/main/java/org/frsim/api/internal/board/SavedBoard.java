package org.frsim.api.internal.board;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.frsim.api.Board;
import org.frsim.api.Engine;
import org.frsim.api.FrsimException;
import org.frsim.api.Timing;
import org.frsim.api.internal.BoardSettings;
import org.frsim.api.internal.Snapshots;
import org.frsim.api.internal.Target;
import org.frsim.api.internal.Text;
import org.frsim.debug.snapshot.DamagedFileException;
import org.frsim.debug.snapshot.Snapshot;
import org.frsim.support.AtomicFile;

/** A snapshot, with the settings of the board that it came from. */
public final class SavedBoard implements org.frsim.api.Snapshot {
  private final Snapshots.Loaded content;
  private final BoardSettings settings;

  private SavedBoard(Snapshots.Loaded content, BoardSettings settings) {
    this.content = content;
    this.settings = settings;
  }

  static SavedBoard of(Target target) {
    return new SavedBoard(
        new Snapshots.Loaded("the snapshot of " + target.name(), Snapshots.take(target)),
        target.settings());
  }

  /** One that was found in this file, which messages name. */
  public static SavedBoard from(Path file, Snapshot snapshot) {
    BoardSettings usual =
        new BoardSettings("", Engine.JIT, Timing.FAST, false, Set.of(), true, null);
    return new SavedBoard(new Snapshots.Loaded(file.toString(), snapshot), usual);
  }

  public static SavedBoard load(Path file) {
    try {
      return from(file, Snapshot.read(file));
    } catch (DamagedFileException e) {
      throw new FrsimException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }

  public Snapshots.Loaded content() {
    return content;
  }

  @Override
  public Board fork() {
    return SimulatedBoard.of(List.of(Snapshots.build(content.snapshot(), settings))).get(0);
  }

  @Override
  public void save(Path file) {
    try {
      AtomicFile.write(file, content.snapshot().encode());
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }
}
