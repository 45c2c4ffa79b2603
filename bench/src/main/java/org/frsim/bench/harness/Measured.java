package org.frsim.bench.harness;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A process that has run to its end.
 *
 * @param seconds from its start to its exit
 * @param cpuSeconds on all cores, user and system
 * @param peakMegabytes its largest resident set
 */
public record Measured(
    int status, double seconds, double cpuSeconds, double peakMegabytes, String out, String err) {

  /** A figure is worth nothing unless the run did what it should. */
  public Measured expect(int expectedStatus) {
    if (status != expectedStatus) {
      throw new IllegalStateException(
          "exit status " + status + " instead of " + expectedStatus + ": " + err.strip());
    }
    return this;
  }

  /** A number from the line that {@code --stats} prints. */
  public long stat(String key) {
    Matcher pair = Pattern.compile("(?m)(?:^| )" + key + "=(\\d+)").matcher(err);
    if (!pair.find()) {
      throw new IllegalStateException("no " + key + "= in: " + err.strip());
    }
    return Long.parseLong(pair.group(1));
  }

  /** Board time over host time, which is the speed as a multiple of the real chip's. */
  public double timesRealTime() {
    return stat("board_ns") / 1e9 / seconds;
  }

  public double instructionsPerSecond() {
    return stat("instructions") / seconds;
  }
}
