package org.frsim.system.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.frsim.core.isa.Assembler;
import org.frsim.system.support.Project;
import org.frsim.system.support.Result;
import org.frsim.system.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code frsim probe}, judged by what {@code frsim run} does with the file that it prints. */
class ProbeTest {
  private static final Path LOGGER = Project.root().resolve("docs/examples/logger/logger.mhx");

  @TempDir Path scratch;

  /** Each command of the page must print the lines that follow it there, in that order. */
  @Test
  void thePagesCommandsPrintWhatItShows() throws IOException {
    Files.copy(LOGGER, scratch.resolve("logger.mhx"));
    String page = Files.readString(Project.root().resolve("docs/unknown-hardware.md"));
    List<MatchResult> commands =
        Pattern.compile("(?m)^\\$ (.*)\\n((?:(?!\\$ |```).*\\n)+)")
            .matcher(page)
            .results()
            .toList();
    assertThat(commands).hasSize(6);
    for (MatchResult command : commands) {
      Result result =
          Tool.of("bash", "-c", "exec 2>&1; " + command.group(1))
              .in(scratch)
              .environment("PATH", Project.root() + File.pathSeparator + System.getenv("PATH"))
              .run()
              .check(command.group(1).contains("--max-time") ? 124 : 0);
      assertThat(result.out().lines().toList())
          .as(command.group(1))
          .containsSubsequence(command.group(2).lines().toList());
    }
  }

  @ParameterizedTest
  @CsvSource({"flags, -O0, -DKEEP_CS0", "timeouts, -O2, -g0", "system, -O2, -g0"})
  void theGuessedBoardGetsTheFirmwareToItsEnd(String name, String optimization, String flag)
      throws IOException {
    Path sources = Project.root().resolve("system-tests/src/test/firmware/unknown");
    Path elf = scratch.resolve(name + ".elf");
    Tool.of(
            "fr30-elf-gcc",
            optimization,
            flag,
            "-nostdlib",
            "-s",
            "-T",
            "link.ld",
            name + ".c",
            "-o",
            elf)
        .in(sources)
        .run()
        .check();
    Path board =
        Files.writeString(
            scratch.resolve("board.yaml"), Project.frsim("probe", elf).run().check().out());
    Result run = Project.frsim("run", elf, "--board", board, "--max-time", "2s").run();
    assertThat(run.out()).isEqualTo("all up\n");
    assertThat(run.err()).doesNotContain("unknown addresses");
  }

  @Test
  void aRunThatHangsAfterATimeOutNamesThePoll() throws IOException {
    String source =
        "ldi:32 0x900,r1; ldi:8 50,r3; w: btsth 2,@r1; bne end; add2 -1,r3; bne w; end: bra end";
    Path code =
        Files.write(scratch.resolve("wait.bin"), Assembler.assemble(0xc0000, source).bytes());
    assertThat(Project.frsim("run", code + "@0xc0000", "--entry", "0xc0000").run().check(125).err())
        .contains("after polling 0x00000900 for bit 5 at pc 0x000c0008")
        .containsPattern("0x00000900 +8 +50 +0 +- +pc 0x000c0008");
  }

  @Test
  void aSearchThatIsCutShortSaysSoAndIsRepeatable() {
    String first = Project.frsim("probe", LOGGER, "--max-trials", 1).run().check().out();
    assertThat(first).contains("guesses", "Gave up at the limit");
    assertThat(Project.frsim("probe", LOGGER, "--max-trials", 1).run().out()).isEqualTo(first);
  }

  @Test
  void aBoardFileIsExtendedAndItsStubsAreGivenBehaviour() throws IOException {
    Path base =
        Files.writeString(
            scratch.resolve("it's.yaml"),
            "{extends: mb91403, registers: {pll: {address: 0x03000002}}}");
    Path board =
        Files.writeString(
            scratch.resolve("board.yaml"),
            Project.frsim("probe", LOGGER, "--board", base).run().check().out());
    assertThat(board).content().contains("pll: {");
    assertThat(Project.frsim("run", LOGGER, "--board", board).run().check().out())
        .isEqualTo("logging\n");
  }
}
