package org.frsim.app.dashboard;

import java.util.Optional;
import org.frsim.core.rules.RuleChecker;
import org.frsim.core.rules.Violation;
import org.frsim.core.time.Scheduler;
import org.frsim.debug.Inspector;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.images.debuginfo.Line;

/** The first breach of each of the chip's rules at each address, with its time. */
final class WarningLog implements BoardLog {
  /** The checker reports at most its limit of places, and then the first breach of each rule. */
  private static final int KEPT_WARNINGS = 2 * RuleChecker.MAX_PLACES;

  /** {@code file} is empty if the address has no source line. */
  record Warning(
      String rule,
      String detail,
      String place,
      String section,
      long nanos,
      long address,
      String file,
      int line) {}

  private record Entry(long nanos, Violation violation) {}

  private final EventLog<Entry> entries = new EventLog<>(KEPT_WARNINGS);
  private final EmulatedBoard board;
  private final Inspector inspector;
  private final Scheduler time;

  WarningLog(EmulatedBoard board, Inspector inspector) {
    this.board = board;
    this.inspector = inspector;
    time = board.machine().scheduler();
    // Power-on may have broken a rule already.
    rules().violations().forEach(this::add);
    rules().onViolation(this::add);
  }

  EventLog.Batch<Warning> since(long first) {
    return entries.since(first, KEPT_WARNINGS).map(this::describe);
  }

  @Override
  public void dropFuture() {
    entries.removeIf(entry -> entry.nanos > time.nowNanos());
    updateChecker();
  }

  @Override
  public void clear() {
    entries.clear();
    updateChecker();
  }

  @Override
  public Runnable save() {
    Runnable restoreEntries = entries.save();
    return () -> {
      restoreEntries.run();
      updateChecker();
    };
  }

  private void add(Violation violation) {
    entries.add(new Entry(time.nowNanos(), violation));
  }

  /** A breach that has been undone must be reported again if it happens again. */
  private void updateChecker() {
    rules().rememberOnly(entries.all().stream().map(Entry::violation).toList());
  }

  private RuleChecker rules() {
    return board.machine().rules();
  }

  private Warning describe(Entry entry) {
    Violation broken = entry.violation;
    Optional<Line> line = inspector.lineAt(broken.pc());
    return new Warning(
        broken.rule().id(),
        broken.detail(),
        board.place(broken.pc()),
        broken.section(),
        entry.nanos,
        Integer.toUnsignedLong(broken.pc()),
        line.map(Line::file).orElse(""),
        line.map(Line::line).orElse(0));
  }
}
