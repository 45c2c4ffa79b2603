package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** What coverage and the profile cost busy firmware, whole process, writing the file included. */
final class CoverageBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path image = bench.firmware("busy", "TICK_HZ=1000");
    bench.atLeast("speed with --coverage, % of that without", kept(bench, image, "--coverage"), 50);
    bench.atLeast("speed with --profile, % of that without", kept(bench, image, "--profile"), 67);
  }

  private static double kept(Bench bench, Path image, String option) throws Exception {
    long instructions = bench.size(8_000_000_000L, 300_000_000);
    Object[] plain = {"run", image, "--max-instructions", instructions};
    Object[] observed = {
      "run", image, "--max-instructions", instructions, option, bench.scratch().resolve("report")
    };
    return bench.median(3, () -> 100 * seconds(bench, plain) / seconds(bench, observed));
  }

  private static double seconds(Bench bench, Object[] call) throws Exception {
    return bench.frsim(call).expect(Bench.LIMIT_REACHED).seconds();
  }
}
