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
 * @param passTexts if there are any, a test passes only by printing one of them
 * @param failTexts a test fails by printing one of these
 */
public record TestRunner(
    Consumer<EmulationBuilder> overrides,
    long maxNanos,
    long maxInstructions,
    List<String> passTexts,
    List<String> failTexts) {
  private static final int KEPT_OUTPUT_BYTES = 64 << 10;

  /** How long an image may run when no limit is given, so that an endless one fails. */
  public static final Duration DEFAULT_IMAGE_LIMIT = Duration.ofMinutes(15);

  public TestRunner(Consumer<EmulationBuilder> overrides, long maxNanos, long maxInstructions) {
    this(overrides, maxNanos, maxInstructions, List.of(), List.of());
  }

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
        failure = scenario.play(boards, watchTexts(boards, false));
      } else {
        boards.addAll(build(new EmulationBuilder().image(file)));
        failure = runImage(boards.get(0), watchTexts(boards, true));
      }
    } catch (FrsimException | UsageException | YamlException | InvalidPathException e) {
      failure = Text.cause(e);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      failure = Text.fault(e);
    }
    String output = outputOf(boards);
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
        output,
        System.nanoTime() - start,
        boards.stream().mapToLong(Board::instructions).sum(),
        boards.stream().mapToLong(Board::cycles).sum());
  }

  private List<Board> build(EmulationBuilder builder) {
    overrides.accept(builder);
    Emulation emulation = builder.privateFiles().build();
    emulation
        .boards()
        .forEach(board -> emulation.limit(RunLimits.ofNanos(board, maxNanos, maxInstructions)));
    return SimulatedBoard.of(emulation);
  }

  private TextChecks watchTexts(List<Board> boards, boolean passEndsRun) {
    TextChecks texts = new TextChecks();
    boards.forEach(board -> texts.forbid("--fail-on", board, failTexts));
    texts.require(boards.get(0), passTexts, passEndsRun);
    return texts;
  }

  private static String outputOf(List<Board> boards) {
    StringBuilder text = new StringBuilder();
    for (Board board : boards) {
      String prefix = boards.size() > 1 ? board.name() + " " : "";
      SimulatedBoard.outputs(board, KEPT_OUTPUT_BYTES)
          .forEach(
              (name, output) ->
                  text.append(
                      "["
                          + prefix
                          + name
                          + "]\n"
                          + output.replace("\r\n", "\n").stripTrailing()
                          + "\n"));
    }
    return Text.printable(text.toString());
  }

  private String runImage(Board board, TextChecks texts) {
    boolean limited = maxNanos != Long.MAX_VALUE || maxInstructions != Long.MAX_VALUE;
    board.setTimeout(limited ? Quantities.MAX_DURATION : DEFAULT_IMAGE_LIMIT);
    try {
      if (texts.requiresText()) {
        texts.awaitRequired(board);
        // The rest of that line may still have a forbidden text.
        TextChecks.finishLine(board);
      } else {
        RunSteps.expectExit(board, 0);
      }
      return texts.violation().orElse("");
    } catch (ExpectationError e) {
      return texts.violation().orElseGet(() -> e.getMessage() + "\n" + board.report());
    }
  }
}
