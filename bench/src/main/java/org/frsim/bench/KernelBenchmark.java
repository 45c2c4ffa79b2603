package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Baseline;
import org.frsim.bench.harness.Baseline.Comparison;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** A pre-emptive kernel that passes messages, against the released build. */
final class KernelBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path image = bench.firmware("kernel");
    Baseline baseline = new Baseline(bench);
    Comparison fast = baseline.compare(bench.size(100, 2), image);
    Figures.againstBaseline(bench, "fast timing", fast, 4);
    Comparison accurate = baseline.compare(bench.size(60, 2), image, "--timing", "accurate");
    Figures.againstBaseline(bench, "accurate timing", accurate, 3);
  }
}
