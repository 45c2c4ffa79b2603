package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Baseline;
import org.frsim.bench.harness.Baseline.Comparison;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** Compute-bound firmware under a tick: from ROM, from SDRAM, and with the cache off. */
final class BusyBenchmark implements Benchmark {
  /**
   * A run counts as no slower down to this ratio, since runs of one image vary by about as much.
   */
  private static final double AS_FAST = 0.9;

  private static final String BOARD = "mb91403-expanded";

  @Override
  public void run(Bench bench) throws Exception {
    Baseline baseline = new Baseline(bench);
    Path fromRom = bench.firmware("busy", "TICK_HZ=1000");
    Comparison rom = fast(bench, baseline, fromRom);
    Figures.againstChip(bench, "from ROM, fast timing", rom, 10);
    Figures.againstChip(bench, "from ROM, accurate timing", accurate(bench, baseline, fromRom), 10);
    compare(bench, baseline, "from SDRAM", "FROM_SDRAM", rom);
    compare(bench, baseline, "cache off", "CACHE_OFF", rom);
  }

  private static void compare(
      Bench bench, Baseline baseline, String what, String macro, Comparison rom) throws Exception {
    Path image = bench.firmware("busy", "TICK_HZ=1000", macro);
    double seconds = fast(bench, baseline, image).present().seconds();
    bench.atLeast(
        what + ", fast timing, times the speed from ROM",
        rom.present().seconds() / seconds,
        AS_FAST);
    Figures.againstChip(bench, what + ", accurate timing", accurate(bench, baseline, image), 15);
  }

  private static Comparison fast(Bench bench, Baseline baseline, Path image) throws Exception {
    return baseline.compare(bench.size(150, 2), image, "--board", BOARD);
  }

  private static Comparison accurate(Bench bench, Baseline baseline, Path image) throws Exception {
    return baseline.compare(bench.size(80, 2), image, "--board", BOARD, "--timing", "accurate");
  }
}
