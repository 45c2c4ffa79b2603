package org.frsim.bench;

import org.frsim.bench.harness.Baseline;
import org.frsim.bench.harness.Baseline.Comparison;
import org.frsim.bench.harness.Bench;

/** Prints the rows that the benchmarks of firmware on the chip have in common. */
final class Figures {
  private Figures() {}

  static void againstBaseline(Bench bench, String what, Comparison runs, double target) {
    bench.atLeast(what + ", times " + Baseline.COMMIT, runs.speedUp(), target);
    details(bench, runs);
    bench.note("  times the real chip", runs.present().timesRealTime());
  }

  static void againstChip(Bench bench, String what, Comparison runs, double target) {
    bench.atLeast(what + ", times the real chip", runs.present().timesRealTime(), target);
    bench.note("  times " + Baseline.COMMIT, runs.speedUp());
    details(bench, runs);
  }

  private static void details(Bench bench, Comparison runs) {
    bench.note("  times " + Baseline.COMMIT + " in CPU time", runs.speedUpInCpuTime());
    bench.note("  million instructions a second", runs.present().instructionsPerSecond() / 1e6);
  }
}
