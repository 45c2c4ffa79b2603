package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** Accurate timing against the real chip at 33 MHz, whole process. */
final class AccurateBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path image = bench.firmware("busy", "TICK_HZ=1000");
    long boardSeconds = bench.size(120, 5);
    Object[] call = {"run", image, "--timing", "accurate", "--max-time", boardSeconds + "s"};
    double seconds = bench.median(3, () -> bench.frsim(call).expect(Bench.LIMIT_REACHED).seconds());
    bench.atLeast("accurate timing, times the real chip's speed", boardSeconds / seconds, 10);
  }
}
