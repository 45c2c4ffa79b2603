package org.frsim.system.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.junit.jupiter.api.Test;

class TasksDemoTest {
  /**
   * The ticks follow from the periods in main.c, and 1754 is the prime-counting function's value.
   */
  private static final String OUTPUT =
      """
      Four tasks, 100 ticks a second
      [ 20] heartbeat 1
      [ 30] logger got sample 1
      [ 40] heartbeat 2
      [ 60] heartbeat 3
      [ 60] logger got sample 4
      [ 80] heartbeat 4
      [ 90] logger got sample 9
      [100] heartbeat 5
      1754 primes below 15000, counted in the background
      background task pre-empted: yes
      slept when idle: yes
      """;

  @Test
  void everyEngineAgreesInBothTimingModes() {
    assertThat(agreedCycles("accurate")).isGreaterThan(agreedCycles("fast"));
  }

  private static long agreedCycles(String timing) {
    Set<String> counts = new HashSet<>();
    long cycles = 0;
    for (String engine : List.of("interpreter", "jit", "eager")) {
      Result run =
          Project.frsim(
                  "demo", "tasks", "--strict", "--stats", "--engine", engine, "--timing", timing)
              .run()
              .check();
      assertThat(run.out()).isEqualTo(OUTPUT);
      Matcher stats = Pattern.compile("instructions=\\d+ cycles=(\\d+)").matcher(run.err());
      assertThat(stats.find()).as(run.err()).isTrue();
      counts.add(stats.group());
      cycles = Long.parseLong(stats.group(1));
    }
    assertThat(counts).hasSize(1);
    return cycles;
  }
}
