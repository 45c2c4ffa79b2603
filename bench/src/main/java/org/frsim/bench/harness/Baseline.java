package org.frsim.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * The released build, to measure against in the same run. {@code $FRSIM_BASELINE} may name a
 * checkout of it. Otherwise it is taken from the git history, and builds itself on its first run.
 */
public final class Baseline {
  public static final String COMMIT = "a94d7a1";

  /** The same run of this build and of the baseline. */
  public record Comparison(Measured present, Measured baseline) {
    public double speedUp() {
      return baseline.seconds() / present.seconds();
    }

    /** Less disturbed by other load on the host, but it counts the JIT's compiler thread too. */
    public double speedUpInCpuTime() {
      return baseline.cpuSeconds() / present.cpuSeconds();
    }
  }

  private final Bench bench;
  private final Path launcher;

  public Baseline(Bench bench) throws IOException, InterruptedException {
    this.bench = bench;
    String given = System.getenv("FRSIM_BASELINE");
    Path checkout = given != null ? Path.of(given) : Path.of("bench", "target", COMMIT);
    launcher = checkout.resolve("frsim");
    if (given == null && !Files.exists(launcher)) {
      Path archive = bench.scratch().resolve("baseline.tar");
      bench.command("git", "archive", "-o", archive, COMMIT).expect(0);
      bench.command("tar", "-xf", archive, "-C", Files.createDirectories(checkout)).expect(0);
    }
    bench.command(launcher, "--version").expect(0);
  }

  /**
   * Runs both builds for this much board time, with further arguments of {@code frsim run}. Fails
   * unless they print the same and count the same instructions and cycles.
   */
  public Comparison compare(long boardSeconds, Object... arguments)
      throws IOException, InterruptedException {
    Measured present = run("./frsim", boardSeconds, arguments);
    Measured baseline = run(launcher, boardSeconds, arguments);
    if (!present.out().equals(baseline.out())) {
      throw new IllegalStateException("the output differs from that of " + COMMIT);
    }
    for (String count : new String[] {"instructions", "cycles"}) {
      if (present.stat(count) != baseline.stat(count)) {
        throw new IllegalStateException(
            "%d %s, but %s has %d"
                .formatted(present.stat(count), count, COMMIT, baseline.stat(count)));
      }
    }
    return new Comparison(present, baseline);
  }

  private Measured run(Object program, long boardSeconds, Object... arguments)
      throws IOException, InterruptedException {
    Stream<Object> start = Stream.of(program, "run", "--stats", "--max-time", boardSeconds + "s");
    return bench
        .command(Stream.concat(start, Stream.of(arguments)).toArray())
        .expect(Bench.LIMIT_REACHED);
  }
}
