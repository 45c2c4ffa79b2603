package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Baseline;
import org.frsim.bench.harness.Baseline.Comparison;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** A boot loader that polls and delays, against the released build. */
final class WaitingBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path image = bench.firmware("loader");
    Baseline baseline = new Baseline(bench);
    Comparison fast = baseline.compare(bench.size(200, 2), image);
    Figures.againstBaseline(bench, "fast timing", fast, 20);
    Comparison accurate = baseline.compare(bench.size(100, 2), image, "--timing", "accurate");
    Figures.againstBaseline(bench, "accurate timing", accurate, 10);
  }
}
