package org.frsim.app;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.FileClashes;
import org.frsim.app.cli.Option;
import org.frsim.app.run.BoardOptions;
import org.frsim.app.run.ExitStatus;
import org.frsim.app.run.Limits;
import org.frsim.app.run.VerdictOptions;
import org.frsim.emulation.EmulationBuilder;
import org.frsim.scenario.JunitReport;
import org.frsim.scenario.TestResult;
import org.frsim.scenario.TestRunner;
import org.frsim.support.AtomicFile;
import org.frsim.support.Text;

/** {@code frsim test}: many scenarios and images in parallel, reported in the order given. */
final class TestCommand implements Command {
  private static final int MAX_JOBS = 256;

  private final Console console;
  private final BoardOptions board = new BoardOptions();
  private final Limits limits = new Limits();
  private final VerdictOptions verdict = new VerdictOptions();
  private final Option junit = Option.output("--junit", "Write the results as JUnit XML.");
  private final Option jobs =
      Option.value("--jobs", "N", "Tests run at a time. Default: one for each core.");
  private final Option stats =
      Option.flag("--stats", "End stderr with the instructions and cycles of all tests.");

  TestCommand(Console console) {
    this.console = console;
  }

  @Override
  public Usage usage() {
    return new Usage(
        "Run scenarios and self-checking images.",
        "FILE",
        "A scenario (.yaml), or an image that passes by exiting with 0. With no limit given, an image has "
            + TestRunner.DEFAULT_IMAGE_LIMIT.toMinutes()
            + " minutes of board time.",
        1,
        Integer.MAX_VALUE);
  }

  @Override
  public List<Option> options() {
    List<Option> options = new ArrayList<>(board.options());
    options.addAll(limits.options());
    options.addAll(verdict.options());
    options.addAll(List.of(junit, jobs, stats));
    return options;
  }

  @Override
  public int execute(List<String> files) {
    FileClashes.refuse(options(), files);
    try {
      return test(files);
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }

  private int test(List<String> files) throws IOException {
    // A wrong option is a usage error, not a failure of every test.
    EmulationBuilder trial = new EmulationBuilder().board("hosted");
    board.applyTo(trial);
    // An entry may be a symbol that only the tests' own images have.
    trial.entry("0").build().close();
    if (junit.isSet()) {
      AtomicFile.check(junit.path());
    }

    Instant started = Instant.now();
    List<TestResult> results =
        run(
            files,
            new TestRunner(
                board::applyTo,
                limits.nanos(),
                limits.instructions(),
                verdict.passTexts(),
                verdict.failTexts()));
    long failed = results.stream().filter(result -> !result.passed()).count();
    console.print((results.size() - failed) + " passed, " + failed + " failed");
    if (junit.isSet()) {
      AtomicFile.write(junit.path(), JunitReport.of(results, started));
    }
    if (stats.isSet()) {
      long instructions = results.stream().mapToLong(TestResult::instructions).sum();
      long cycles = results.stream().mapToLong(TestResult::cycles).sum();
      console
          .err()
          .println(
              "instructions=" + instructions + " cycles=" + cycles + " tests=" + results.size());
    }
    return failed == 0 ? 0 : ExitStatus.TESTS_FAILED;
  }

  private List<TestResult> run(List<String> files, TestRunner runner) {
    int threads =
        jobs.isSet() ? (int) jobs.number(1, MAX_JOBS) : Runtime.getRuntime().availableProcessors();
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<TestResult>> pending =
          files.stream()
              .map(file -> CompletableFuture.supplyAsync(() -> runner.run(file), pool))
              .toList();
      List<TestResult> results = new ArrayList<>();
      for (CompletableFuture<TestResult> next : pending) {
        TestResult result = next.join();
        console.print((result.passed() ? "PASS " : "FAIL ") + result.file());
        result.failure().lines().forEach(line -> console.print("    " + line));
        results.add(result);
      }
      return results;
    } finally {
      pool.shutdownNow();
    }
  }
}
