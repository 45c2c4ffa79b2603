package org.frsim.emulation.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.core.isa.Assembler;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.EmulationBuilder;
import org.frsim.emulation.RunLimits;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PollsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "w: ldub @r1,r2; ldi:8 0x20,r3; and r3,r2; beq w | polling 0x00000900 for bit 5 at pc 0x000c000c",
        "w: btsth 4,@r1; beq w | for bit 6 at",
        "w: btstl 1,@r1; beq w | for bit 0 at",
        "w: lduh @r1,r2; lsl 14,r2; lsl 6,r2; bp w | for bit 11 at",
        "w: ld @r1,r2; lsr 3,r2; bnc w | for bit 2 at",
        "w: ld @r1,r2; lsr 8,r2; ldi:8 0x3f,r3; and r3,r2; cmp 5,r2; bne w | for bits 8-13 to read 0x500 at",
        "w: lduh @r1,r2; st r2,@-r15; ldi:8 0,r2; ld @r15+,r4; ldi:32 0x1234,r3; cmp r3,r4; bne w | for the value 0x1234 at",
        "w: ldub @r1,r2; add2 -3,r2; cmp 2,r2; bhi w | for the value 0x3 at",
        "w: ld @r1,r2; ld @r1,r3; cmp r2,r3; beq w | for a change of its value",
        "w: ld @r1,r2; bra w | nothing",
        "ld @r1,r2; ldi:8 0x63,r1; w: ldub @r1,r2; cmp 1,r2; bne w | nothing"
      })
  void itNamesTheAddressTheBitsAndThePlace(String loop, String expected) throws IOException {
    byte[] code =
        Assembler.assemble(0xc0000, "ldi:32 0x42000,r15; ldi:32 0x900,r1;" + loop).bytes();
    Path file = Files.write(directory.resolve("loop.bin"), code);
    try (Emulation emulation =
        new EmulationBuilder().image(file + "@0xc0000").entry("0xc0000").build()) {
      EmulatedBoard board = emulation.boards().get(0);
      emulation.run(new RunLimits(board, Long.MAX_VALUE, 1000));
      assertThat(Polls.describe(board).orElse("nothing")).contains(expected);
      assertThat(board.machine().cpu().instructions).isEqualTo(1000);
    }
  }
}
