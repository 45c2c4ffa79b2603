package org.frsim.bench;

import java.nio.file.Path;
import java.util.List;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** The crypto engines against plain C on the board's CPU, in board cycles. */
final class CryptoBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path image = bench.firmware("crypto");
    for (String timing : List.of("fast", "accurate")) {
      for (String line :
          bench.frsim("run", image, "--timing", timing).expect(0).out().lines().toList()) {
        String[] words = line.split(" ", -1);
        double ratio = Double.parseDouble(words[1]) / Double.parseDouble(words[2]);
        bench.note(words[0] + ", times the speed of plain C, " + timing + " timing", ratio);
      }
    }
  }
}
