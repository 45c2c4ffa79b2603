package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** Accurate timing against the real chip at 33 MHz, whole process. */
final class AccurateBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path cached = bench.firmware("busy", "TICK_HZ=1000");
    Path uncached = bench.firmware("busy", "TICK_HZ=1000", "CACHE_OFF");
    bench.atLeast("accurate timing, times the real chip's speed", speed(bench, cached), 10);
    bench.note("the same with the instruction cache off", speed(bench, uncached));
  }

  private static double speed(Bench bench, Path image) throws Exception {
    long boardSeconds = bench.size(120, 5);
    Object[] call = {"run", image, "--timing", "accurate", "--max-time", boardSeconds + "s"};
    double seconds = bench.median(3, () -> bench.frsim(call).expect(Bench.LIMIT_REACHED).seconds());
    return boardSeconds / seconds;
  }
}
