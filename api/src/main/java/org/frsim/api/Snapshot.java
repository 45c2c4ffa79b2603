package org.frsim.api;

import java.nio.file.Path;
import org.frsim.api.internal.board.SavedBoard;

/**
 * A board at one moment. It never changes, and threads may share it. Hooks, past output, queued
 * input and open host files are not included.
 */
public interface Snapshot {
  /** Reads a file that {@link #save} or {@code --save} wrote. */
  static Snapshot load(Path file) {
    return SavedBoard.load(file);
  }

  /**
   * Builds a new board in this state, with the settings of the board that it was taken from, or the
   * default ones if it was loaded. For others, see {@link BoardBuilder#restore}.
   */
  Board fork();

  /** Writes a file for {@link #load} or {@code --restore}. */
  void save(Path file);
}
