package org.frsim.bench;

import java.nio.file.Path;
import java.util.List;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** The interpreter's speed on large programs, whole process. */
final class InterpreterBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    long instructions = bench.size(1_000_000_000, 50_000_000);
    for (String name : List.of("lua", "deflate")) {
      Path image = bench.shared("bench/" + name + ".fr30.elf");
      Object[] call = {
        "run", image, "--engine", "interpreter", "--stats", "--max-instructions", instructions
      };
      double speed =
          bench.median(
              3, () -> bench.frsim(call).expect(Bench.LIMIT_REACHED).instructionsPerSecond());
      bench.atLeast(name + ", million instructions a second", speed / 1e6, 100);
    }
  }
}
