package org.frsim.bench;

import java.io.InputStream;
import java.nio.file.Path;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/**
 * {@code --pace realtime}, seen from outside: the firmware prints a dot for each of its seconds.
 */
final class PaceBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    long boardSeconds = bench.size(60, 3);
    Path image = bench.firmware("sleeper", "SECONDS=" + (boardSeconds + 2));
    Process frsim =
        new ProcessBuilder("./frsim", "run", image.toString(), "--pace", "realtime")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (InputStream dots = frsim.getInputStream()) {
      // The first dot comes while the JVM is still starting, so timing begins at the second.
      dots.skipNBytes(2);
      long start = System.nanoTime();
      long cpuAtStart = cpuNanos(frsim);
      dots.skipNBytes(boardSeconds);
      double seconds = Bench.secondsSince(start);
      double cpuSeconds = (cpuNanos(frsim) - cpuAtStart) / 1e9;
      double drift = 100 * Math.abs(boardSeconds - seconds) / seconds;
      bench.atMost(
          "board clock against the host's after " + boardSeconds + " s, % off", drift, 0.1);
      bench.atMost("a sleeping board, % of a core", 100 * cpuSeconds / seconds, 2);
    } finally {
      frsim.destroy();
    }
  }

  private static long cpuNanos(Process process) {
    return process.info().totalCpuDuration().orElseThrow().toNanos();
  }
}
