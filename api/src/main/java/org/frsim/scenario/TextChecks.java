package org.frsim.scenario;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.frsim.api.Board;
import org.frsim.api.ExpectationError;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.emulation.OutputWatch;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/** The texts that one test must print, and those that it must not. */
final class TextChecks {
  private static final Duration REST_OF_LINE = Duration.ofSeconds(1);

  /** The place is the line of the scenario that forbids the text, or the option. */
  private record Forbidden(String place, Board board, OutputWatch watch) {}

  private final List<Forbidden> forbidden = new ArrayList<>();
  private @Nullable OutputWatch required;

  /** From now on, any of the texts on any of the board's terminals ends its run. */
  void forbid(String place, Board board, List<String> texts) {
    if (!texts.isEmpty()) {
      forbidden.add(
          new Forbidden(place, board, new OutputWatch(SimulatedBoard.unwrap(board), texts, true)));
    }
  }

  /** The test passes only once one of these texts has appeared. With none, nothing is required. */
  void require(Board board, List<String> texts, boolean endsRun) {
    required =
        texts.isEmpty() ? null : new OutputWatch(SimulatedBoard.unwrap(board), texts, endsRun);
  }

  boolean requiresText() {
    return required != null;
  }

  /** Runs the board until the required text has appeared, and throws if it does not. */
  void awaitRequired(Board board) {
    OutputWatch watch = required;
    if (watch != null) {
      try {
        SimulatedBoard.await(
            board, watch::hasMatched, watch.describeTexts() + " (--pass-on)", () -> "");
      } catch (ExpectationError e) {
        if (!watch.hasMatched()) {
          throw e;
        }
      }
    }
  }

  /** The report of a forbidden text that has appeared, if one has. */
  Optional<String> violation() {
    return forbidden.stream()
        .filter(each -> each.watch.hasMatched())
        .findFirst()
        .map(TextChecks::report);
  }

  /** Runs on to the limit that a watch sets after its match. */
  static void finishLine(Board board) {
    StepContext.runForReport(board, REST_OF_LINE);
  }

  private static String report(Forbidden found) {
    finishLine(found.board);
    ExpectationError error =
        new ExpectationError(
            "no " + found.watch.describeMatch(), Text.quoted(found.watch.matchedLine()));
    return found.place
        + ": a forbidden text appeared\n"
        + error.getMessage()
        + "\n"
        + found.board.report();
  }
}
