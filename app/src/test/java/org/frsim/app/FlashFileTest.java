package org.frsim.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.frsim.api.Board;
import org.frsim.app.cli.Console;
import org.frsim.core.isa.Assembler;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who may write to a flash's file, and when. */
class FlashFileTest {
  /** Exits with the flash's first halfword, inverted, after programming it to 0xFFFE. */
  private static final String MARK_FLASH =
      """
      ldi:32 0x200000,r1; lduh @r1,r4; ldi:32 0xffff,r0; eor r0,r4
      ldi:32 0x200aaa,r2; ldi:32 0x200554,r3
      ldi:8 0xaa,r0; sth r0,@r2; ldi:8 0x55,r0; sth r0,@r3; ldi:8 0xa0,r0; sth r0,@r2
      ldi:32 0xfffe,r0; sth r0,@r1
      wait: lduh @r1,r5; cmp r0,r5; bne wait
      ldi:8 1,r0; int 10
      """
          .replace('\n', ';');

  @TempDir Path directory;
  private Path flash;
  private String board;
  private String output = "";

  @BeforeEach
  void writeBoard() throws IOException {
    flash = directory.resolve("flash.bin");
    ByteBuffer rom =
        ByteBuffer.allocate(256 << 10).put(Assembler.assemble(0xC0000, MARK_FLASH).bytes());
    Files.write(
        directory.resolve("rom.bin"),
        rom.putInt(0x3FFF8, 0x02000000).putInt(0x3FFFC, 0xC0000).array());
    String text =
        "{extends: mb91403, memories: {rom: {raw: rom.bin}, flash: {type: flash, size: 64K, address: 0x200000, file: flash.bin}}}";
    board = Files.writeString(directory.resolve("board.yaml"), text).toString();
  }

  @Test
  void aSecondRunIsRefusedUntilTheFirstHasEnded() {
    Board first = Board.builder().board(board).build();
    assertThat(frsim("run", "--board", board)).isEqualTo(2);
    assertThat(output).contains("flash.bin is in use by another run");
    first.close();
    assertThat(frsim("run", "--board", board)).isZero();
    assertThat(frsim("run", "--board", board)).as("it finds its mark").isOne();
  }

  @Test
  void eachScenarioHasAPrivateCopy() throws IOException {
    String scenario =
        Files.writeString(
                directory.resolve("s.yaml"),
                "{version: 1, board: board.yaml, steps: [{expect-exit: 0}]}")
            .toString();
    for (String jobs : List.of("1", "4")) {
      frsim("test", "--jobs", jobs, scenario, scenario, scenario, scenario);
      assertThat(output).contains("4 passed");
    }
    assertThat(flash).doesNotExist();

    frsim("run", "--board", board);
    assertThat(frsim("test", scenario)).as("the copy starts from the file").isOne();
  }

  @Test
  void aRefusedCallNeitherCreatesNorChangesTheFile() throws IOException {
    String image = Files.write(directory.resolve("data.bin"), new byte[] {1, 2}) + "@0x200100";
    String[] refused = {
      "run", "--board", board, image, "--uart0", "file:" + directory.resolve("no/log")
    };
    assertThat(frsim(refused)).isEqualTo(2);
    assertThat(flash).doesNotExist();

    assertThat(frsim("run", "--board", board)).isZero();
    byte[] before = Files.readAllBytes(flash);
    assertThat(frsim(refused)).isEqualTo(2);
    assertThat(flash).hasBinaryContent(before);
  }

  @Test
  void aBoardFilesWarningsReachTheUser() throws IOException {
    Files.writeString(
        Path.of(board),
        "extends: mb91403\nmemories:\n  rom: {raw: rom.bin}\n  sram: {type: ram, size: 1M, width: 32, chip-select: 6}");
    frsim("run", "--board", board, "--max-instructions", "1");
    assertThat(output).containsPattern("warning: .*board.yaml:4: 'sram' is 32 bits wide");
  }

  private int frsim(String... arguments) {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    int status =
        Main.execute(
            arguments,
            new Console(
                InputStream.nullInputStream(), both, new PrintStream(both, true, UTF_8), false));
    output = both.toString(UTF_8);
    return status;
  }
}
