package org.frsim.system.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Running;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The program where the host is unkind: odd streams and locales, signals, and too little room. */
class SurroundingsTest {
  @TempDir Path directory;

  /** The launcher must not build or make its archive under the conditions of a test. */
  @BeforeAll
  static void startOnce() {
    Project.frsim("--version").run().check();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo info registers | \"$0\" debug \"$1\" >/dev/full",
        "\"$0\" run \"$1\" >/dev/full",
        "\"$0\" run \"$1\" --stats 2>/dev/full",
        "\"$0\" info \"$1\" >/dev/full",
        "\"$0\" --help >/dev/full",
        "\"$0\" --version >/dev/full"
      })
  void lostOutputGivesStatus2(String script) {
    shell(script, Project.demo("hello")).check(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"FRSIM_JAVA_OPTIONS=-Xmx1k", "JAVA_TOOL_OPTIONS=-Xmx1k", "ulimit -v 100000;"})
  void aJvmThatCannotStartIsNotAFailedTest(String setting) {
    assertThat(shell(setting + " \"$0\" --version").check(2).err()).contains("Java cannot start");
  }

  @Test
  void aClosedStandardInputIsAnEmptyOne() {
    Project.compile(
        directory, "eof", "#include <stdio.h>\nint main(void) { return getchar() != EOF; }");
    shell("\"$0\" run eof.elf <&-").check();
  }

  @ParameterizedTest
  @ValueSource(strings = {"LC_ALL=C", "LANG=", "LANG=zz_ZZ.UTF-8"})
  void aFileNameNeedNotBeAsciiInAnyLocale(String locale) {
    String script =
        "name=$(printf 'gr\\303\\274n.elf'); cp \"$1\" $name;"
            + " env -u LC_ALL -u LC_CTYPE %s \"$0\" run $name; status=$?; rm $name; exit $status";
    Result result = shell(script.formatted(locale), Project.demo("hello"));
    assertThat(result.check().out()).startsWith("Hello");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void aMessageStartsALineOfItsOwnWhereBothStreamsGoToOnePlace() {
    assertThat(shell("\"$0\" demo hello --max-time 3ms 2>&1").check(124).out())
        .matches("Hello[^!]*\nfrsim: the time limit .*\n");
  }

  @Test
  void aListingEndsQuietlyWhenItsReaderDoes() {
    Result result = shell("\"$0\" disasm \"$1\" | head -n 1", Project.demo("web"));
    assertThat(result.out()).startsWith("Disassembly of");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void runningOutOfMemoryIsOneLineAndFailsOnlyItsOwnTest() throws IOException {
    Files.write(directory.resolve("big.bin"), new byte[60 << 20]);
    String frsim = "FRSIM_JAVA_OPTIONS=-Xmx48m \"$0\" ";
    assertThat(shell(frsim + "run big.bin@0 --board hosted").check(70).err().lines())
        .singleElement()
        .asString()
        .startsWith("frsim: out of memory");
    Result tests = shell(frsim + "test --jobs 1 big.bin@0 \"$1\"", Project.demo("hello"));
    assertThat(tests.check(1).out()).contains("out of memory").endsWith("1 passed, 1 failed\n");
  }

  @ParameterizedTest
  @CsvSource({"INT, 130", "TERM, 143"})
  void aSignalLeavesTheSnapshotTheRecordingAndTheCaptureWhole(String signal, int status) {
    try (Running frsim =
        // A background job inherits an ignored Ctrl-C.
        Tool.of("env", "--default-signal=INT", Project.root().resolve("frsim"))
            .with("run", Project.demo("web"), "--net", "user", "--pace", "realtime")
            .with("--save", "saved", "--record", "recorded", "--pcap", "frames.pcap")
            .in(directory)
            .start()) {
      frsim.awaitOut("serving HTTP");
      frsim.signal(signal);
      frsim.finish().check(status);
    }
    shell("\"$0\" run --restore saved --max-time 1min --pace max").check(124);
    assertThat(shell("\"$0\" run --replay recorded").check(124).out()).contains("serving HTTP");
    assertThat(shell("tshark -n -r - <frames.pcap").check().out()).contains("DHCP");
  }

  /** A limit on the size of files makes writes fail as a full disk does. */
  @ParameterizedTest
  @ValueSource(strings = {"run \"$1\" --save", "run \"$1\" --record", "test \"$1\" --junit"})
  void aFullDiskLeavesAnOlderFileUntouched(String call) throws IOException {
    Path file = Files.writeString(directory.resolve("result"), "older");
    Result result = shell("ulimit -f 0; \"$0\" " + call + " result", Project.demo("hello"));
    assertThat(result.check(2).err()).startsWith("frsim: result: ");
    assertThat(file).hasContent("older");
    assertThat(directory.toFile().list()).containsExactly("result");
  }

  /** In the script, $0 is frsim. */
  private Result shell(String script, Object... arguments) {
    return Tool.of("bash", "-c", script, Project.root().resolve("frsim"))
        .with(arguments)
        .in(directory)
        .run();
  }
}
