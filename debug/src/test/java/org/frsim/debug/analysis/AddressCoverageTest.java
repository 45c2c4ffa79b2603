package org.frsim.debug.analysis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.junit.jupiter.api.Test;

class AddressCoverageTest {
  @Test
  void listsTheBlocksThatRanAsOffsetsInTheirImage() {
    TestBoard board =
        new TestBoard(
            EngineKind.EAGER,
            "main: ldi:20 3,r1; loop: add2 -1,r1; bne loop; bra stop; nop; stop: bra stop; end: nop",
            "main");
    Program program = new Program(List.of(Image.raw("a.bin", new byte[0x200], 0xf00)));
    AddressCoverage coverage = new AddressCoverage(board.machine, program);
    board.run();

    String[] parts = new String(coverage.drcov(), ISO_8859_1).split("BB Table: 4 bbs\n", 2);
    assertThat(parts[0])
        .startsWith("DRCOV VERSION: 2\n")
        .contains("0, 0x00000f00, 0x00001100,")
        .endsWith(" a.bin\n");
    // An offset of 32 bits, then a size and a module of 16, all little-endian.
    assertThat(HexFormat.of().formatHex(parts[1].getBytes(ISO_8859_1)))
        .isEqualTo(
            "0001000004000000" + "0401000004000000" + "0801000002000000" + "0c01000002000000");
  }
}
