package org.frsim.system.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

class AnalysisOptionsTest {
  @TempDir Path directory;

  @Test
  void observingChangesNothing() throws IOException {
    Path profile = directory.resolve("profile.json");
    Path vcd = directory.resolve("pins.vcd");
    Path trace = directory.resolve("trace.txt");
    Result plain = tasks("--stats").run().check(124);
    Result observed =
        tasks("--stats", "--profile", profile, "--vcd", vcd, "--stack-use")
            .with(
                "--trace",
                trace,
                "--trace-device",
                "uart0.sodr0",
                "--coverage",
                directory.resolve("lcov"))
            .run()
            .check(124);
    assertThat(observed.out()).isEqualTo(plain.out());
    Matcher counts = Pattern.compile("instructions=\\d+ cycles=(\\d+) ").matcher(plain.err());
    assertThat(counts.find()).isTrue();
    assertThat(observed.err())
        .contains(counts.group())
        .containsPattern("reached \\d+ bytes, in .* < heartbeat");

    // JSON is YAML, for which there is a parser at hand.
    Map<?, ?> json =
        (Map<?, ?>)
            new Load(LoadSettings.builder().build()).loadFromString(Files.readString(profile));
    Map<?, ?> samples = (Map<?, ?>) ((List<?>) json.get("profiles")).get(0);
    assertThat(samples.get("endValue")).hasToString(counts.group(1));
    assertThat((List<?>) samples.get("samples")).hasSameSizeAs((List<?>) samples.get("weights"));
    assertThat(Files.readString(vcd))
        .contains(" irq24 $end", " PA0 $end")
        .endsWith("\n#100000000\n");
    String sent =
        Files.readAllLines(trace).stream()
            .map(
                line -> Character.toString(Integer.parseInt(line.substring(line.length() - 2), 16)))
            .collect(Collectors.joining());
    assertThat(sent).startsWith(plain.out());
  }

  @Test
  void aRefusedCallLeavesAnOldReportAlone() throws IOException {
    Path trace = Files.writeString(directory.resolve("trace"), "old");
    assertThat(
            tasks("--trace", trace, "--vcd", directory.resolve("none/pins.vcd"))
                .run()
                .check(2)
                .err())
        .contains("--vcd", "no such directory");
    assertThat(tasks("--trace", trace, "--trace-in", "heartbeet").run().check(2).err())
        .contains("--trace-in", "heartbeat");
    assertThat(directory.toFile().list()).containsExactly("trace");
    assertThat(trace).hasContent("old");
  }

  @Test
  void aFullDiskEndsTheRun() {
    assertThat(tasks("--trace", "/dev/full").run().check(2).err())
        .contains("cannot write /dev/full");
  }

  private static Tool tasks(Object... options) {
    return Project.frsim("run", Project.demo("tasks"), "--max-time", "100ms").with(options);
  }
}
