package org.frsim.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.bench.harness.Baseline;
import org.frsim.bench.harness.Baseline.Comparison;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** The web demo under load from a second board. The counts are those of that client. */
final class WebBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Files.copy(bench.firmware("client"), bench.scratch().resolve("load.elf"));
    Files.copy(bench.demo("web"), bench.scratch().resolve("web.elf"));
    Path boards =
        Files.writeString(
            bench.scratch().resolve("web.yaml"),
            """
            version: 1
            boards:
              client: {extends: mb91403, images: [load.elf]}
              server: {extends: mb91403, images: [web.elf]}
            """);
    Baseline baseline = new Baseline(bench);
    for (String timing : new String[] {"fast", "accurate"}) {
      Comparison runs = baseline.compare(bench.size(40, 20), "--board", boards, "--timing", timing);
      if (!runs.present().out().contains(" pages, ")) {
        throw new IllegalStateException("the client got no pages");
      }
      Figures.againstChip(bench, "both boards, " + timing + " timing", runs, 1);
    }
  }
}
