package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** What a 1 kHz interrupt costs busy firmware that runs from the chip's ROM. */
final class TickBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path quiet = bench.firmware("busy");
    Path ticking = bench.firmware("busy", "TICK_HZ=1000");
    bench.note("million instructions a second, with a 1 kHz tick", speed(bench, ticking) / 1e6);
    double kept = bench.median(3, () -> 100 * speed(bench, ticking) / speed(bench, quiet));
    bench.atLeast("speed with the tick, % of that without", kept, 80);
  }

  private static double speed(Bench bench, Path image) throws Exception {
    long instructions = bench.size(8_000_000_000L, 300_000_000);
    return bench
        .frsim("run", image, "--stats", "--max-instructions", instructions)
        .expect(Bench.LIMIT_REACHED)
        .instructionsPerSecond();
  }
}
