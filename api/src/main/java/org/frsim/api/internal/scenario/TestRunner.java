package org.frsim.api.internal.scenario;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.frsim.api.Board;
import org.frsim.api.BoardBuilder;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Quantities;
import org.frsim.api.internal.Text;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.emulation.yaml.YamlException;

/**
 * Runs one test file at a time, on any number of threads.
 *
 * @param overrides settings that win over a scenario's own
 * @param maxNanos in board time, or {@link Long#MAX_VALUE}; likewise the instructions
 */
public record TestRunner(Consumer<BoardBuilder> overrides, long maxNanos, long maxInstructions) {
  /** How long an image may run when no limit is given, so that an endless one fails. */
  public static final Duration USUAL_IMAGE_LIMIT = Duration.ofMinutes(15);

  /** A file that cannot be used is a failed test, so that the others still run. */
  public TestResult run(String file) {
    long start = System.nanoTime();
    List<Board> boards = new ArrayList<>();
    String failure = "";
    try {
      String lowerCase = file.toLowerCase(Locale.ROOT);
      if (lowerCase.endsWith(".yaml") || lowerCase.endsWith(".yml")) {
        Scenario scenario = Scenario.read(Path.of(file));
        boards.addAll(scenario.build(() -> build(scenario.builder())));
        failure = scenario.play(boards);
      } else {
        boards.addAll(build(Board.builder().image(file)));
        failure = runImage(boards.get(0));
      }
    } catch (FrsimException | YamlException | InvalidPathException e) {
      failure = Text.cause(e);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      failure = Text.fault(e);
    }
    for (Board board : boards) {
      try {
        board.close();
      } catch (RuntimeException e) {
        failure = failure.isEmpty() ? Text.cause(e) : failure;
      }
    }
    return new TestResult(
        file,
        Text.printable(failure),
        System.nanoTime() - start,
        boards.stream().mapToLong(Board::instructions).sum(),
        boards.stream().mapToLong(Board::cycles).sum());
  }

  private List<Board> build(BoardBuilder builder) {
    overrides.accept(builder);
    List<Board> boards = builder.buildAll();
    boards.forEach(board -> SimulatedBoard.setLimits(board, maxNanos, maxInstructions));
    return boards;
  }

  private String runImage(Board board) {
    boolean limited = maxNanos != Long.MAX_VALUE || maxInstructions != Long.MAX_VALUE;
    board.setTimeout(limited ? Quantities.MAX_DURATION : USUAL_IMAGE_LIMIT);
    try {
      RunSteps.expectExit(board, 0);
      return "";
    } catch (ExpectationError e) {
      return e.getMessage() + "\n" + board.report();
    }
  }
}
