package org.frsim.scenario;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.frsim.api.Board;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.EmulationBuilder;
import org.frsim.emulation.RunLimits;
import org.frsim.emulation.yaml.YamlException;
import org.frsim.support.Quantities;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/**
 * Runs one test file at a time, on any number of threads.
 *
 * @param overrides settings that win over a scenario's own
 * @param maxNanos in board time, or {@link Long#MAX_VALUE}; likewise the instructions
 */
public record TestRunner(
    Consumer<EmulationBuilder> overrides, long maxNanos, long maxInstructions) {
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
        boards.addAll(build(new EmulationBuilder().image(file)));
        failure = runImage(boards.get(0));
      }
    } catch (FrsimException | UsageException | YamlException | InvalidPathException e) {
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

  private List<Board> build(EmulationBuilder builder) {
    overrides.accept(builder);
    Emulation emulation = builder.build();
    emulation
        .boards()
        .forEach(board -> emulation.limit(RunLimits.ofNanos(board, maxNanos, maxInstructions)));
    return SimulatedBoard.of(emulation);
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
