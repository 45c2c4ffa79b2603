package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** Peak resident memory, and whether it stays flat over a run ten times as long. */
final class MemoryBenchmark implements Benchmark {
  private static final double LIMIT_MEGABYTES = 512;

  /**
   * Memory use counts as flat up to this ratio, since the JVM's own use varies by about as much.
   */
  private static final double FLAT = 1.2;

  @Override
  public void run(Bench bench) throws Exception {
    compare(bench, "lua", bench.shared("bench/lua.fr30.elf"), 310_000_000);
    compare(bench, "deflate", bench.shared("bench/deflate.fr30.elf"), 880_000_000);
    compare(bench, "firmware under a tick", bench.firmware("busy", "TICK_HZ=1000"), 2_000_000_000);
    compare(bench, "self-rewriting firmware", bench.firmware("rewriter"), 1_000_000_000);
  }

  private static void compare(Bench bench, String name, Path image, long instructions)
      throws Exception {
    long shorter = bench.size(instructions, 10_000_000);
    double before = peak(bench, image, shorter);
    double after = peak(bench, image, 10 * shorter);
    bench.atMost(name + ", peak MB", after, LIMIT_MEGABYTES);
    bench.atMost(name + ", times the peak of a tenth of the run", after / before, FLAT);
  }

  private static double peak(Bench bench, Path image, long instructions) throws Exception {
    return bench
        .frsim("run", image, "--max-instructions", instructions)
        .expect(Bench.LIMIT_REACHED)
        .peakMegabytes();
  }
}
