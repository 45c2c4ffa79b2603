package org.frsim.app.run;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.frsim.app.cli.Console;
import org.frsim.core.Hex;
import org.frsim.core.Stop;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.RuleChecker;
import org.frsim.core.rules.UnknownAccesses;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.StopEvent;
import org.frsim.emulation.history.EmulationHistory;
import org.frsim.emulation.probe.Polls;
import org.frsim.support.Text;

/** Says at the end of a run what the firmware was polling, and lists the unknown addresses. */
final class UnknownHardwareReport {
  private static final int MAX_ROWS = 200;
  private static final String ROW = "  %-10s  %-7s  %9s  %9s  %-10s  %s";

  /** Fewer reads of one address are not taken for a wait. */
  private static final int POLL_READS = 8;

  private UnknownHardwareReport() {}

  /** The end of the sentence that says why the run stopped. It is empty if there was no poll. */
  static String polling(Run run, StopEvent stop) {
    EmulatedBoard board = stop.board();
    if (stop.reason() == Stop.Reason.STUCK) {
      return timeOut(run, board);
    }
    if (stop.isFailure()) {
      return "";
    }
    Optional<String> poll = Polls.describe(board);
    return poll.isPresent() ? ", while " + poll.get() : "";
  }

  private static String timeOut(Run run, EmulatedBoard board) {
    RuleChecker rules = board.machine().rules();
    EmulationHistory history = run.emulation().history();
    if (history == null
        || run.boards().size() > 1
        || !rules.hasUnknownAccesses()
        || rules.unknownAccesses().entries().stream()
            .noneMatch(entry -> entry.reads() >= POLL_READS)) {
      return "";
    }
    return Polls.describeTimeOut(board, history.stateAtBeginning().boards().get(0))
        .map(poll -> ", after " + poll)
        .orElse("");
  }

  static void printTable(Run run, EmulatedBoard board) {
    RuleChecker rules = board.machine().rules();
    if (rules.isDisabled(CoreRule.RESERVED_ADDRESS)) {
      return;
    }
    List<UnknownAccesses.Entry> entries = rules.unknownAccesses().entries();
    Console console = run.console();
    console.say(
        (run.boards().size() > 1 ? board.name() + ": " : "")
            + "unknown addresses ('frsim probe' can guess stubs for them):");
    console.printToErr(
        String.format(ROW, "address", "width", "reads", "writes", "last value", "first place"));
    // A cleared RAM must not push out the register that is polled.
    Set<UnknownAccesses.Entry> shown =
        entries.stream()
            .sorted(Comparator.comparingLong(entry -> -entry.reads()))
            .limit(MAX_ROWS)
            .collect(Collectors.toSet());
    entries.stream()
        .filter(shown::contains)
        .forEach(entry -> console.printToErr(Text.printable(row(board, entry))));
    if (entries.size() > MAX_ROWS) {
      String atLeast = rules.unknownAccesses().unlisted() > 0 ? "at least " : "";
      console.printToErr("  and " + atLeast + (entries.size() - MAX_ROWS) + " more");
    }
  }

  private static String row(EmulatedBoard board, UnknownAccesses.Entry entry) {
    String widths =
        Stream.of(1, 2, 4)
            .filter(size -> (entry.sizes() & size) != 0)
            .map(size -> String.valueOf(Byte.SIZE * size))
            .collect(Collectors.joining(","));
    String last =
        entry.writes() == 0
            ? "-"
            : String.format(
                "0x%0" + 2 * Integer.highestOneBit(entry.sizes()) + "x", entry.lastWritten());
    return String.format(
        ROW,
        Hex.word(entry.address()),
        widths,
        entry.reads(),
        entry.writes(),
        last,
        Polls.place(board.program(), entry.firstPc()));
  }
}
