package org.frsim.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.frsim.app.cli.Console;
import org.frsim.core.state.State;
import org.frsim.emulation.snapshot.Snapshot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that the first release wrote. If one fails, mend the code and never the file: the README
 * beside them says what they hold, and docs/snapshots.md how to change state and still read them.
 */
class ReleasedFilesTest {
  private static final Path SAMPLES = Path.of("src/test/resources/org/frsim/app/version-1");
  private static final String PRIMES = "1754 primes below 15000";

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @Test
  void aSnapshotOfTheChipRunsToItsEnd() {
    assertThat(frsim("", "run", "--restore", sample("tasks.snap"))).as("%s", err).isZero();
    assertThat(out.toString(UTF_8)).contains("heartbeat 5", PRIMES).doesNotContain("heartbeat 1");
  }

  @Test
  void aSnapshotOfAHostedProgramHasItsSymbols() {
    assertThat(
            frsim("backtrace\nprint total\ncontinue\n", "debug", "--restore", sample("sum.snap")))
        .as("%s", err)
        .isEqualTo(55);
    assertThat(out.toString(UTF_8)).contains(" in add (n=5) at sum.c:", "$1 = 10\n");
  }

  @Test
  void aRecordingReplaysTheHostsAnswersAndADebuggersChange() {
    assertThat(frsim("", "run", "--replay", sample("sum.rec"))).as("%s", err).isEqualTo(155);
    assertThat(out.toString(UTF_8)).isEqualTo("typed\n");
  }

  /** Where it ends is left open, as a later release may correct the chip's timing. */
  @Test
  void aRecordingReplaysKeysAndFrames() {
    frsim("", "run", "--replay", sample("web.rec"));
    assertThat(out.toString(UTF_8))
        .as("%s", err)
        .contains("address 10.0.2.15, 1 requests", "typed");
  }

  @Test
  void aReleaseCanAddAndDropState(@TempDir Path directory) throws IOException {
    String file =
        changed(
            directory,
            values -> {
              assertThat(values.keySet().removeIf(name -> name.startsWith("lan."))).isTrue();
              values.put("uart0.dropped", 7L);
              values.put("dropped.buffer", new byte[3]);
            });

    assertThat(frsim("", "run", "--restore", file)).as("%s", err).isZero();
    assertThat(out.toString(UTF_8)).contains(PRIMES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"time.now", "cpu.cycles", "cpu.instructions", "timer0.startCycle"})
  void aCountThatWouldStopTimeIsRefused(String name, @TempDir Path directory) throws IOException {
    String file = changed(directory, values -> values.put(name, Long.MAX_VALUE));

    assertThat(frsim("", "run", "--restore", file)).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains("changed.snap", name + ": ");
  }

  private static String changed(Path directory, Consumer<Map<String, Object>> change)
      throws IOException {
    Snapshot old = Snapshot.read(Path.of(sample("tasks.snap")));
    Map<String, Object> values = new LinkedHashMap<>(old.state().boards().get(0).values());
    change.accept(values);
    return Files.write(
            directory.resolve("changed.snap"),
            Snapshot.ofOneBoard(old.setups().get(0), new State(values)).encode())
        .toString();
  }

  private static String sample(String name) {
    return SAMPLES.resolve(name).toString();
  }

  private int frsim(String input, String... arguments) {
    return Main.execute(
        arguments,
        new Console(
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            out,
            new PrintStream(err, true, UTF_8),
            false));
  }
}
