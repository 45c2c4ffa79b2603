package org.frsim.bench.harness;

/**
 * A measurement with targets. {@code org.frsim.bench.SleepingBoardBenchmark} would be run as {@code
 * bench/run sleeping-board}. Each runs in a JVM of its own, with frsim's flags.
 */
public interface Benchmark {
  void run(Bench bench) throws Exception;
}
