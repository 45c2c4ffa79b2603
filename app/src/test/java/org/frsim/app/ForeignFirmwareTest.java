package org.frsim.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.frsim.app.cli.Console;
import org.frsim.core.isa.Assembler;
import org.frsim.emulation.board.BoardFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Softune's files, separate symbols, entry addresses, C++ and verdicts, from the command line. */
class ForeignFirmwareTest {
  private static final String SAMPLES = "../images/src/test/resources/org/frsim/images/";
  private static final String ABS = SAMPLES + "point.abs";
  private static final String TASKS = "../firmware/demos/tasks/tasks.elf";

  @TempDir Path directory;

  private record Result(int status, String out, String err) {}

  @Test
  void anAbsFileStartsAtItsEntryWhenTheResetVectorIsBlank() {
    Result result = frsim("", "run", ABS);
    assertThat(result.status).isEqualTo(42);
    assertThat(result.err).contains("0x000c0000 (__start)").doesNotContain("warning");
  }

  @Test
  void theDebuggerShowsItsSourceVariablesAndTypes() {
    String commands =
        "break point.c:10\ncontinue\nprint result\nwhatis label\nbt\nptype origin\nlist point.c:2\n";
    assertThat(frsim(commands, "debug", ABS, "--source-dir", SAMPLES).out)
        .containsSubsequence(
            "twice (n=21)",
            "10\t  return result;",
            "$1 = 42",
            "type = char [4]",
            "main () at POINT.C:15",
            "unsigned char flags : 3;",
            "4\tstruct point origin;");
  }

  @Test
  void coverageNamesTheSourceThatWasFound() throws IOException {
    Path report = directory.resolve("coverage.info");
    frsim("", "run", ABS, "--source-dir", SAMPLES, "--coverage", report.toString());
    assertThat(Files.readString(report)).contains("Src/POINT.C\n", "FNDA:1,twice", "DA:9,1");
  }

  @Test
  void aSnapshotKeepsTheSymbolsAndTheEntry() {
    String snapshot = directory.resolve("saved").toString();
    frsim(
        "",
        "run",
        ABS,
        "--symbols",
        SAMPLES + "point.mp1",
        "--entry",
        "_main",
        "--max-instructions",
        "0",
        "--save",
        snapshot);
    assertThat(
            frsim(
                    "info address abs\ninfo line twice\nstepi\nreset\nprint/a $pc\n",
                    "debug",
                    "--restore",
                    snapshot)
                .out)
        .contains("is at 0x000c0048", "Line 9 of", "$1 = 0xc0030 <main>");
  }

  @Test
  void theMonitorAddsSymbols() throws IOException {
    Path names = Files.writeString(directory.resolve("names"), "00000048 T extra\n");
    assertThat(frsim("symbols " + names + "@0xc0000\ninfo address extra\n", "debug", ABS).out)
        .contains("\"extra\" is at 0x000c0048");
  }

  @ParameterizedTest
  @CsvSource({
    "twice, '', 'pc 0x000c0016'",
    "twice, 0xc0030, 'pc 0x000c0030'",
    "mian, '', 'board.yaml:2: there is no symbol'",
    "twice, 0xc0031, 'odd address'"
  })
  void theOptionsEntryWinsOverTheBoardFiles(String inFile, String option, String message)
      throws IOException {
    Path board =
        Files.writeString(directory.resolve("board.yaml"), "extends: mb91403\nentry: " + inFile);
    List<String> call =
        new ArrayList<>(
            List.of("run", ABS, "--board", board.toString(), "--max-instructions", "0"));
    call.addAll(option.isEmpty() ? List.of() : List.of("--entry", option));
    assertThat(frsim("", call.toArray(String[]::new)).err).contains(message);
  }

  @ParameterizedTest
  @CsvSource({"0x80000", "0xc0000", "0x1000000", "0x2000000", "0x70000000"})
  void infoNamesExactlyTheBoardsThatRunAccepts(String address) throws IOException {
    String image = Files.write(directory.resolve("a.bin"), new byte[4]) + "@" + address;
    String info = frsim("", "info", image).out;
    List<String> fitting = List.of(info.replaceFirst("(?s).*fits: +([^\n]*).*", "$1").split(", "));
    for (String board : BoardFiles.BUILT_IN) {
      boolean refused =
          frsim("", "run", image, "--board", board, "--max-instructions", "0").status == 2;
      assertThat(fitting.contains(board)).as(board).isNotEqualTo(refused);
    }
    assertThat(info.contains("none by default"))
        .isEqualTo(frsim("", "run", image, "--max-instructions", "0").status == 2);
  }

  @ParameterizedTest
  @CsvSource({
    "--pass-on, heartbeat 2, 0, heartbeat 2",
    "--fail-on, got, 1, logger got sample 1",
    "--pass-on, absent, 1, slept when idle: yes",
    "--fail-on, absent, 0, slept when idle: yes"
  })
  void aTextEndsTheRunAfterItsLine(String option, String text, int status, String lastLine) {
    Result result = frsim("", "run", TASKS, option, text);
    assertThat(result.status).isEqualTo(status);
    assertThat(result.out.stripTrailing()).endsWith(lastLine);
    assertThat(result.err).doesNotContain("limit");
  }

  @Test
  void warningsWithOneCauseAreCollapsed() throws IOException {
    String source = "ldi:32 0x900,r1;" + "ld @r1,r2;".repeat(20) + "ldi:8 0,r4; ldi:8 1,r0; int 10";
    Path code =
        Files.write(directory.resolve("a.bin"), Assembler.assemble(0xc0000, source).bytes());
    String err = frsim("", "run", code + "@0xc0000", "--entry", "0xc0000").err;
    assertThat(err)
        .containsOnlyOnce("warning: reserved-address")
        .contains("19 more places", "20 times");
  }

  @Test
  void theDebuggerUnderstandsCppNames() {
    String commands =
        "print port\nprint port.id + hal::level\nbreak Port::send(int)\nset var $pc = 0xc000a\nprint count + level + ::level\n";
    assertThat(frsim(commands, "debug", SAMPLES + "classes.elf", "--board", "hosted").out)
        .containsSubsequence(
            "$1 = {<hal::Device> = {id = 5}, <hal::Named> = {name = 0x0}, speed = 9600, shared = 3}",
            "$2 = 8",
            "<hal::Port::send(int)+0x4>: file classes.cc, line 23.\n",
            "$3 = 14");
  }

  private static Result frsim(String input, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    InputStream in = new ByteArrayInputStream(input.getBytes(UTF_8));
    int status =
        Main.execute(arguments, new Console(in, out, new PrintStream(err, true, UTF_8), false));
    return new Result(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
