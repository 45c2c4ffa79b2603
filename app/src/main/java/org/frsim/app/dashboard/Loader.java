package org.frsim.app.dashboard;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.frsim.debug.Debugger;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.Reflash;
import org.frsim.emulation.Snapshots;
import org.frsim.emulation.snapshot.Snapshot;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** Gives the machine another state: one that the page saved, a snapshot file, or new firmware. */
final class Loader {
  /** How snapshots and recordings begin. */
  private static final String OUR_FILES = "FRSIM";

  private final Emulation emulation;
  private final EmulatedBoard board;
  private final Debugger debugger;
  private @Nullable Snapshot saved;
  private Program savedProgram = Program.NONE;
  private int loads;

  Loader(Emulation emulation, EmulatedBoard board, Debugger debugger) {
    this.emulation = emulation;
    this.board = board;
    this.debugger = debugger;
  }

  /** How often time has jumped. */
  int loads() {
    return loads;
  }

  boolean hasSaved() {
    return saved != null;
  }

  Snapshot saved() {
    if (saved == null) {
      throw new UsageException("Nothing has been saved.");
    }
    return saved;
  }

  void save() {
    saved = Snapshots.take(emulation);
    savedProgram = board.program();
  }

  /** The firmware is the same, so its breakpoints stay. */
  void restoreSaved() {
    Program program = board.program();
    Snapshots.restore(emulation, saved());
    if (program == savedProgram) {
      board.setProgram(program);
      debugger.restartHistory();
      loads++;
    } else {
      startAfresh();
    }
  }

  /** Reads a file on any thread, and returns the job that puts it on the board. */
  Runnable prepare(String name, byte[] content) {
    if (new String(
            content, 0, Math.min(content.length, OUR_FILES.length()), StandardCharsets.US_ASCII)
        .equals(OUR_FILES)) {
      Snapshot snapshot = Snapshots.load(name, content).snapshot();
      return () -> {
        Snapshots.restore(emulation, snapshot);
        startAfresh();
      };
    }
    Program program = new Program(List.of(Image.parse(name, content)));
    return () -> {
      Reflash.apply(board, program);
      startAfresh();
    };
  }

  private void startAfresh() {
    debugger.selected().setProgram(board.program());
    debugger.restartHistory();
    loads++;
  }
}
