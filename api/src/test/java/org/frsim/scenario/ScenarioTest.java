package org.frsim.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.frsim.emulation.yaml.Node;
import org.frsim.emulation.yaml.Yaml;
import org.frsim.emulation.yaml.YamlException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTest {
  private static final Path DEMOS = Path.of("../firmware/demos").toAbsolutePath();
  private static final TestRunner RUNNER =
      new TestRunner(builder -> {}, Long.MAX_VALUE, Long.MAX_VALUE);

  @TempDir Path directory;

  @Test
  void everyDemoHasAScenarioThatPasses() throws IOException {
    try (Stream<Path> demos = Files.list(DEMOS)) {
      assertThat(
              demos
                  .filter(Files::isDirectory)
                  .map(demo -> RUNNER.run(demo.resolve(demo.getFileName() + ".yaml").toString())))
          .isNotEmpty()
          .allSatisfy(result -> assertThat(result.failure()).isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"ping: 10.0.2.15", "http: 'http://10.0.2.15/'", "run: 1s", "expect: serving"})
  void limitsHoldInEveryStep(String step) throws IOException {
    String file =
        Files.writeString(
                directory.resolve("limited.yaml"),
                "version: 1\nimage: "
                    + DEMOS.resolve("web/web.elf")
                    + "\nnetwork: user\nsteps:\n- "
                    + step)
            .toString();

    TestResult counted = new TestRunner(builder -> {}, Long.MAX_VALUE, 1000).run(file);
    assertThat(counted.failure()).contains("the instruction limit was reached");
    assertThat(counted.instructions()).isEqualTo(1000);
    assertThat(new TestRunner(builder -> {}, 1_000_000, Long.MAX_VALUE).run(file).failure())
        .contains("the time limit was reached");
  }

  @Test
  void changesMemoryPinsAndTheRun() throws IOException {
    String steps =
        """
        - run-to: main
        - {set-memory: sample, value: -2}
        - {flip-bit: sample, bit: 31}
        - {expect-memory: sample, bytes: 7f ff ff fe}
        - {expect-memory: sample+2, size: 2, value: 0xfffe}
        - {expect-memory: ticks, value: 5, within: 1s}
        - {set-pin: PB7, level: low}
        - {expect-pin: PB7, level: low}
        - expect: heartbeat 2
        - reset
        - run: 1ms
        - expect: Four tasks
        """;

    assertThat(failure("tasks", steps)).isEmpty();
  }

  @Test
  void exchangesFrames() throws IOException {
    String steps =
        """
        - ping: 10.0.2.15
        - send-frame: ffffffffffff 020000000009 0806 0001080006040001 020000000009 0a000209 000000000000 0a00020f
        - expect-frame: 02:00:00:00:00:09 ???????????? 0806 0001080006040002
        """;

    assertThat(failure("web", steps)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "hello | expect: Goodbye | `\"Goodbye\" on uart0` | `\"Hello from`",
        "hello | match: ^from | a match of | exited with status 0",
        "hello | expect-exit: 1 | exit status 1 | exit status 0",
        "tasks | {expect-exit: 0, within: 1ms} | the firmware to exit | the time-out of 1ms passed",
        "tasks | {expect-memory: ticks, value: 9} | 9 (0x00000009) | 0 (0x00000000)",
        "tasks | {expect-pin: INT6, level: high} | INT6 to be high | INT6 stayed low",
        "hello | expect-frame: ff | a matching frame | no frame",
        "web | {ping: 10.0.2.99, within: 1s} | an answer from 10.0.2.99 | no answer in 1s",
      })
  void aFailureShowsTheStepWhatWasExpectedAndWhatWasSeen(
      String demo, String step, String expected, String seen) throws IOException {
    assertThat(failure(demo, "- run-to: main\n- " + step))
        .containsSubsequence(
            "test.yaml:5: ", "expected: " + expected, "seen: ", seen, "backtrace:");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAFileAsWindowsSavesIt(String charset) throws IOException {
    String text =
        "\uFEFFversion: 1\r\nimage: %s\r\nsteps:\r\n- expect: Hello\r\n- expect-exit: 1\r\n"
            .formatted(DEMOS.resolve("hello/hello.elf"));
    Path file = Files.write(directory.resolve("TEST.YML"), text.getBytes(charset));
    assertThat(RUNNER.run(file.toString()).failure()).contains("TEST.YML:5: expect-exit");
  }

  @ParameterizedTest
  @CsvSource({"nosuch, 2: unknown board", "hosted, 3: "})
  void aBoardThatCannotBeBuiltGetsTheLineAtFault(String board, String start) throws IOException {
    Files.write(directory.resolve("a.bin"), new byte[2]);
    String text = "version: 1\nboard: " + board + "\nimage: a.bin@0x7000000\nsteps: [reset]";
    Path file = Files.writeString(directory.resolve("test.yaml"), text);
    assertThat(RUNNER.run(file.toString()).failure()).startsWith(file + ":" + start);
  }

  @Test
  void findsABrokenRule() throws IOException {
    String steps =
        "- {set-memory: main, size: 2, value: 0x94ff}\n- run-to: print\n- expect-no-broken-rule";

    assertThat(failure("hello", steps))
        .containsSubsequence("test.yaml:6", "no broken rule", "r15-source");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "expcet: x | 'expect'",
        "{expect: x, witin: 1s} | 'within'",
        "{expect: x, type: y} | 'type'",
        "expect | needs a value",
        "{expect: x, within: } | 'within' needs a value",
        "{expect: \"µ\\n\", within: 1ms} | expect: \"µ\\n\"",
        "{set-pin: PA0, level: 1} | unknown value '1'. Known: high, low",
        "reset: now | takes no value",
        "run: 5 | not a time",
        "match: '(' | not a regular expression",
        "send-frame: abc | pairs of hexadecimal digits",
        "set-pin: PA0 | level",
        "expect-memory: ticks | one of 'value' and 'bytes'",
        "{set-memory: ticks, size: 1, value: 256} | does not fit",
        "{expect-memory: tiks, value: 1} | 'ticks'",
        "{run: 1ms, board: other} | unknown board",
        "match: '(.*)*(.*)*(.*)*(.*)*\\1\\2\\3\\4x' | backtracks too much"
      })
  void aMistakeGetsItsLineAndCause(String step, String cause) throws IOException {
    assertThat(failure("tasks", "- " + step)).containsSubsequence("test.yaml:4: ", cause);
  }

  @Test
  void theSchemaAndTheManualNameEveryStepAndKey() throws IOException {
    Node schema = Yaml.read(Path.of("../docs/scenario.schema.json"));
    Set<Set<String>> inSchema = new HashSet<>();
    for (Node step : schema.get("$defs").get("step").get("oneof").list()) {
      step.find("properties").ifPresent(keys -> inSchema.add(names(keys)));
    }
    Set<Set<String>> inCode = new HashSet<>();
    for (StepType kind : StepType.all()) {
      inCode.add(
          Stream.of(List.of(kind.name()), kind.keys(), Step.COMMON_KEYS)
              .flatMap(List::stream)
              .collect(Collectors.toSet()));
      assertThat(Files.readString(Path.of("../docs/testing.md"))).contains("`" + kind.name());
    }

    assertThat(inSchema).isEqualTo(inCode);
    assertThat(names(schema.get("properties"))).containsExactlyInAnyOrderElementsOf(Scenario.KEYS);
  }

  @Property(seed = "1", tries = 500)
  void anyStepIsReadOrRefusedWithItsLine(@ForAll("steps") Map<String, String> step) {
    String text =
        step.entrySet().stream()
            .map(e -> e.getKey() + ": " + e.getValue())
            .collect(Collectors.joining(", ", "{", "}"));
    try {
      Step read = Step.read(Yaml.parse("random", text.getBytes(StandardCharsets.UTF_8)));
      assertThat(step).containsKey(read.kind().name());
    } catch (YamlException e) {
      assertThat(e).hasMessageStartingWith("random:1: ");
    }
  }

  @Provide
  Arbitrary<Map<String, String>> steps() {
    List<String> keys =
        StepType.all().stream()
            .flatMap(kind -> Stream.concat(Stream.of(kind.name()), kind.keys().stream()))
            .toList();
    return Arbitraries.maps(
            Arbitraries.of(keys),
            Arbitraries.of(
                "~", "1", "-1", "1s", "high", "a+", "''", "[1]", "{a: b}", "0x1ffffffff"))
        .ofMaxSize(3);
  }

  @Test
  void aForbiddenTextFailsTheScenarioWithItsWholeLine() throws IOException {
    assertThat(failure("hello", "- expect-exit: 0\nforbid: [nothing, from the]"))
        .contains(
            "test.yaml:5: a forbidden text", "no \"from the\" on uart0", "running at 33 MHz!");
    assertThat(failure("hello", "- forbid: MHz\n- run: 1s"))
        .contains("test.yaml:4: a forbidden text");
    assertThat(failure("hello", "- expect: from\n- forbid: Hello\n- expect-exit: 0")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "heartbeat 2, absent, ''",
    "heartbeat 2, heartbeat 1, '--fail-on: a forbidden'",
    "Four, tasks, '--fail-on: a forbidden'",
    "absent, absent, (--pass-on)"
  })
  void textsJudgeAnImage(String pass, String fail, String report) {
    TestResult result =
        new TestRunner(builder -> {}, 5_000_000_000L, Long.MAX_VALUE, List.of(pass), List.of(fail))
            .run(DEMOS.resolve("tasks/tasks.elf").toString());
    assertThat(result.passed()).isEqualTo(report.isEmpty());
    assertThat(result.failure()).contains(report);
    assertThat(result.output()).startsWith("[uart0]\nFour tasks");
  }

  @Test
  void explainsCommonSlips() throws IOException {
    assertThat(failure("hello", "- expect: Hello\n  expect-exit: 3"))
        .contains(":5: 'expect-exit'", "the dash is missing");
    assertThat(failure("hello", "- expect: Hello\u00a0from")).contains("U+00A0 (no-break space)");
    assertThat(failure("hello", "- &a {expect: o}\n- {<<: *a, within: 1s}")).isEmpty();
    assertThat(failure("hello", "- send-ymodem: missing.bin"))
        .contains("test.yaml:4: ", "no such file");
  }

  @Test
  void saysWhenAMatchIsLongerThanTheLimit() throws IOException {
    // A loop that writes the "x" at its end to standard output, some 3,000 times a millisecond.
    Files.write(
        directory.resolve("loop.bin"), HexFormat.of().parseHex("c050c014c0c5c0161f0ae0fa78"));
    String start = "{version: 1, board: hosted, image: loop.bin@0, timeout: 10ms, steps: ";
    Path longMatch = Files.writeString(directory.resolve("a.yaml"), start + "[match: '^x{9000}']}");
    Path noMatch = Files.writeString(directory.resolve("b.yaml"), start + "[match: y]}");
    assertThat(RUNNER.run(longMatch.toString()).failure()).contains("match limit");
    assertThat(RUNNER.run(noMatch.toString()).failure())
        .contains("xxx")
        .doesNotContain("match limit");
  }

  @Test
  void theJunitReportHasWhatAntsSchemaRequires() {
    TestResult result = new TestResult("a.yaml", "wrong", "[uart0]\n<hi>\n", 0, 0, 0);
    assertThat(new String(JunitReport.of(List.of(result), Instant.EPOCH), StandardCharsets.UTF_8))
        .containsSubsequence(
            "timestamp=\"1970-01-01T00:00:00\"",
            "hostname=",
            "<properties",
            "<failure type=",
            "<system-out>== a.yaml\n[uart0]\n&lt;hi&gt;",
            "<system-err");
  }

  private static Set<String> names(Node map) {
    return map.entries().stream().map(Node.Entry::name).collect(Collectors.toSet());
  }

  /** The first step is on line 4. */
  private String failure(String demo, String steps) throws IOException {
    String text =
        "version: 1\nimage: " + DEMOS.resolve(demo).resolve(demo + ".elf") + "\nsteps:\n" + steps;
    return RUNNER.run(Files.writeString(directory.resolve("test.yaml"), text).toString()).failure();
  }
}
