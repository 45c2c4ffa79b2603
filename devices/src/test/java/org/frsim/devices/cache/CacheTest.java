package org.frsim.devices.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheTest {
  private static final int ISIZE = 0x307;
  private static final int ICHCR = 0x3E7;
  private static final int A = 0xD0000;
  private static final int B = 0xD0800;
  private static final int C = 0xD1000;

  private final ChipRig test = ChipRig.atReset(EngineKind.INTERPRETER, true).withExampleAreas();

  @BeforeEach
  void slowTheRomDown() {
    test.bus.write(0x642, 2, 0x2800);
    test.bus.write(0x660, 2, 0x3008);
  }

  /** The cycles of a NOP there: 1 for a hit, 5 for a miss, 6 if both ways have entry locks. */
  private List<Long> visit(int... addresses) {
    List<Long> cycles = new ArrayList<>();
    for (int address : addresses) {
      test.load(address, "nop");
      test.machine.cpu().set(Reg.PC, address);
      cycles.add(test.step(1));
    }
    return cycles;
  }

  /** This and the tests of locking follow core manual 4.2.4. */
  @Test
  void keepsItsContentsWhileOffUntilFlushed() {
    test.write8(ICHCR, 0x06, 0x01);
    assertThat(visit(A, A, A + 4, A + 4)).containsExactly(5L, 1L, 5L, 1L);
    test.write8(ICHCR, 0x00);
    assertThat(visit(A)).containsExactly(5L);
    test.write8(ICHCR, 0x01);
    assertThat(visit(A)).containsExactly(1L);
    test.write8(ICHCR, 0x07);
    assertThat(visit(A)).containsExactly(5L);
    assertThat(test.read8(ICHCR)).isOne();
    assertThat(test.broken()).isEmpty();
  }

  @Test
  void replacesTheLessRecentlyUsedWay() {
    test.write8(ICHCR, 0x07);
    assertThat(visit(A, B, A, C, A, B, C)).containsExactly(5L, 5L, 1L, 5L, 1L, 5L, 5L);
  }

  @ParameterizedTest
  @CsvSource({"0,0x200,5", "1,0x200,1", "1,0x400,5", "2,0x400,1", "2,0x800,5"})
  void aSmallerCacheHasFewerSets(int size, int distance, long again) {
    test.write8(ISIZE, size);
    test.write8(ICHCR, 0x07);
    assertThat(visit(A, A + distance, A + 2 * distance, A)).endsWith(again);
  }

  @Test
  void theGlobalLockKeepsValidBlocksButFillsTheirGaps() {
    test.write8(ICHCR, 0x07);
    visit(A, B);
    test.write8(ICHCR, 0x21);
    assertThat(visit(C, C, A, B, A + 4, A + 4)).containsExactly(5L, 5L, 1L, 1L, 5L, 1L);
  }

  @Test
  void autoLockHoldsEntriesUntilTheyAreReleased() {
    test.write8(ICHCR, 0x07, 0x09);
    visit(A);
    test.write8(ICHCR, 0x01);
    assertThat(visit(B, C, B, A)).containsExactly(5L, 5L, 5L, 1L);
    test.write8(ICHCR, 0x00, 0x04, 0x01);
    assertThat(visit(B, C, A)).endsWith(5L);
  }

  @Test
  void aThirdLockFails() {
    test.write8(ICHCR, 0x07, 0x09);
    visit(A, B);
    assertThat(test.read8(ICHCR)).isEqualTo(0x09);
    visit(C);
    assertThat(test.read8(ICHCR)).isEqualTo(0x19);
    test.write8(ICHCR, 0x09);
    assertThat(test.read8(ICHCR)).isEqualTo(0x09);
  }

  @Test
  void anAreaThatCherExcludesCostsACycleMore() {
    test.write8(ICHCR, 0x07);
    test.write8(0x681, 0);
    assertThat(visit(A, A)).containsExactly(6L, 6L);
  }

  @Test
  void ramModeShowsTagsAndContents() {
    test.write8(ICHCR, 0x07);
    visit(A + 0x14);
    test.write8(ICHCR, 0x81);
    // SBV1, TAGV and LRU, then the same tag through its mirrors.
    assertThat(List.of(0x10010, 0x1001C, 0x10810))
        .map(at -> test.bus.read(at, 4))
        .containsOnly(A | 0x2A);
    assertThat(test.bus.read(0x18014, 2)).isEqualTo(Instruction.NOP_WORD);
    test.bus.write(0x14020, 4, B | 0x18);
    test.write8(ICHCR, 0x01);
    assertThat(visit(B + 0x20)).containsExactly(1L);
  }

  /** Core manual 4.2.3. The loop runs often enough to be compiled before its code is patched. */
  @ParameterizedTest
  @CsvSource({
    "INTERPRETER, 0x01, 0, 1",
    "JIT, 0x01, 0, 1",
    "EAGER, 0x01, 0, 1",
    "JIT, 0x01, 4, 1",
    "INTERPRETER, 0x03, 0, 0",
    "EAGER, 0x03, 0, 0",
    "JIT, 0x00, 0, 0"
  })
  void codeThatChangesWhileCachedIsStaleUntilFlushed(
      EngineKind engine, int controlAfterPatch, int offset, int reports) {
    ChipRig board = ChipRig.atReset(engine, true).withExampleAreas();
    board.load(ChipRig.RAM, "ldi:32 1,r4; ret");
    board.write8(0x681, 0x03);
    board.write8(ICHCR, 0x07);
    String callOften = "ldi:20 500,r2; %1$s: call @r1; add2 -1,r2; bne %1$s;";
    // The patch changes either the instruction's register or its immediate value.
    board.run(
        "ldi:32 0x100000,r1;"
            + callOften.formatted("before")
            + "ldi:32 "
            + (ChipRig.RAM + offset)
            + ",r3; lduh @r3,r0; add 1,r0; sth r0,@r3;"
            + ChipRig.store8(ICHCR, controlAfterPatch)
            + callOften.formatted("after")
            + "nop");

    assertThat(board.machine.rules().violations())
        .hasSize(reports)
        .allMatch(found -> found.rule().id().equals("stale-code") && found.pc() == ChipRig.RAM);
  }

  /** Figure I-CACHE-3. */
  @ParameterizedTest
  @CsvSource({"2,0x00,0", "2,0x07,0x800", "1,0x07,0x400", "0,0x07,0x200", "2,0x87,0"})
  void whatTheCacheLeavesIsInstructionRam(int size, int control, int firstFree) {
    test.write8(ISIZE, size);
    test.write8(ICHCR, control);
    for (int offset = 0; offset < 0x800; offset += 0x200) {
      for (int way : List.of(0x18000, 0x1C000)) {
        test.bus.write(way + offset, 4, way);
        assertThat(test.bus.read(way + offset + 0x800, 4)).isEqualTo(offset < firstFree ? 0 : way);
      }
      if (offset >= firstFree) {
        assertThat(visit(0x18000 + offset)).containsExactly(1L);
      }
    }
  }
}
