package org.frsim.bench;

import java.nio.file.Path;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** How quickly board time passes while the firmware sleeps between 100 Hz ticks. */
final class SleepBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    long boardSeconds = bench.size(3600, 360);
    Path image = bench.firmware("sleeper", "SECONDS=" + boardSeconds);
    double seconds = bench.median(3, () -> bench.frsim("run", image).expect(0).seconds());
    bench.atMost("seconds for " + boardSeconds + " s asleep between 100 Hz ticks", seconds, 3);
  }
}
