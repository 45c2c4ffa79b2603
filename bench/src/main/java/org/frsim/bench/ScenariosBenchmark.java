package org.frsim.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;

/** A hundred short scenarios in one call, each of which boots the web demo and talks to it. */
final class ScenariosBenchmark implements Benchmark {
  private static final int SCENARIOS = 100;

  @Override
  public void run(Bench bench) throws Exception {
    String scenario =
        """
        version: 1
        image: %s
        steps:
          - expect: serving HTTP
          - ping: 10.0.2.15
          - http: http://10.0.2.15/status.json
          - expect-no-broken-rule
        """
            .formatted(bench.demo("web").toAbsolutePath());
    Path scratch = bench.scratch();
    List<Object> call = new ArrayList<>(List.of("test"));
    for (int i = 0; i < SCENARIOS; i++) {
      call.add(Files.writeString(scratch.resolve(i + ".yaml"), scenario));
    }
    bench.atMost(SCENARIOS + " scenarios, s", bench.frsim(call.toArray()).expect(0).seconds(), 10);
  }
}
