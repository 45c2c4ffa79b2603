package org.frsim.app.dashboard;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Debugger;
import org.frsim.debug.report.StackText;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.Reflash;
import org.frsim.emulation.Snapshots;
import org.frsim.emulation.snapshot.Snapshot;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * Gives the boards another state: one that the page saved, a snapshot file, or new firmware. Each
 * change returns a notice about the breakpoints that it removed, which is empty if there were none.
 */
final class Loader {
  /** How snapshots and recordings begin. */
  private static final String SNAPSHOT_MAGIC = "FRSIM";

  /** {@code afterRestore} brings back the boards' logs and programs. */
  private record Saved(Snapshot snapshot, List<Runnable> afterRestore) {}

  private final Emulation emulation;
  private final List<BoardView> boards;
  private final Debugger debugger;
  private @Nullable Saved saved;
  private int loads;

  Loader(Emulation emulation, List<BoardView> boards, Debugger debugger) {
    this.emulation = emulation;
    this.boards = boards;
    this.debugger = debugger;
  }

  /** How often a state or a program has been loaded. */
  int loads() {
    return loads;
  }

  boolean hasSaved() {
    return saved != null;
  }

  Snapshot savedSnapshot() {
    return saved().snapshot;
  }

  void save() {
    List<Runnable> afterRestore = new ArrayList<>();
    for (BoardView view : boards) {
      view.logs().forEach(log -> afterRestore.add(log.save()));
      Program program = view.board().program();
      afterRestore.add(() -> view.board().setProgram(program));
    }
    saved = new Saved(Snapshots.take(emulation), afterRestore);
  }

  String restoreSaved() {
    Snapshots.restore(emulation, saved().snapshot);
    saved().afterRestore.forEach(Runnable::run);
    return finishLoad();
  }

  /** Parses a file on any thread, and returns the job that loads it. An image goes to the board. */
  Supplier<String> prepare(BoardView board, String name, byte[] content) {
    if (isSnapshot(content)) {
      Snapshot snapshot = Snapshots.load(name, content).snapshot();
      return () -> restore(snapshot);
    }
    Program program = new Program(List.of(Image.parse(name, content)));
    return () -> reflash(board, program);
  }

  static boolean isSnapshot(byte[] content) {
    int length = Math.min(content.length, SNAPSHOT_MAGIC.length());
    return new String(content, 0, length, StandardCharsets.US_ASCII).equals(SNAPSHOT_MAGIC);
  }

  private Saved saved() {
    if (saved == null) {
      throw new UsageException("Nothing has been saved.");
    }
    return saved;
  }

  private String restore(Snapshot snapshot) {
    Snapshots.restore(emulation, snapshot);
    for (BoardView view : boards) {
      view.logs().forEach(BoardLog::clear);
      view.buttons().readBack(/* includeUntouched= */ true);
    }
    return finishLoad();
  }

  private String reflash(BoardView view, Program program) {
    // The warnings go first, as the new firmware's reset may already break a rule.
    Runnable restoreWarnings = view.warnings().save();
    view.warnings().clear();
    try {
      Reflash.apply(view.board(), program);
    } catch (RuntimeException refused) {
      restoreWarnings.run();
      throw refused;
    }
    view.frames().clear();
    view.signals().clear();
    return finishLoad();
  }

  private String finishLoad() {
    List<Breakpoint> lost = new ArrayList<>();
    for (BoardView view : boards) {
      if (view.board().program() != view.debugged().program()) {
        lost.addAll(view.debugged().setProgram(view.board().program()));
      }
    }
    debugger.restartHistory();
    loads++;
    return lost.isEmpty()
        ? ""
        : "These breakpoints have no place in it and were removed: "
            + lost.stream()
                .map(each -> StackText.fileName(each.text()))
                .collect(Collectors.joining(", "))
            + ".";
  }
}
