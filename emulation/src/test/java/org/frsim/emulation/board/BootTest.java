package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.frsim.core.Stop;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Reg;
import org.junit.jupiter.api.Test;

class BootTest {
  @Test
  void startsAtTheResetVectorWithTheModeBytesWidth() {
    TestBoard board = TestBoard.atReset();
    assertThat(board.register(Reg.PC)).isEqualTo(TestBoard.ROM);
    assertThat(board.bus.read(0x642, 2)).isEqualTo(0xF800);
    assertThat(board.broken()).isEmpty();
  }

  @Test
  void runsFromRomWithDataInBothRams() {
    TestBoard board =
        TestBoard.setUp()
            .run("ldi:8 7,r1; ldi:32 0x100000,r2; st r1,@r2; ld @r2,r3; st r3,@-r15; ld @r15+,r4");
    assertThat(board.register(4)).isEqualTo(7);
    assertThat(board.broken()).isEmpty();
  }

  @Test
  void aBoardFileCanAddTheBitSearchesOfTheFr80() {
    TestBoard board = TestBoard.of("extends: mb91403\ncpu: fr80").withExampleAreas();
    assertThat(board.run("ldi:8 1,r1; .half 0x97D1").register(1)).isEqualTo(31);
  }

  @Test
  void saysWhenThereIsNoResetVector() {
    TestBoard board = TestBoard.atReset();
    board.setVector(0, 0);
    board.machine.reset(Reset.PIN);
    Stop stop = board.finish();
    assertThat(stop.reason()).isEqualTo(Stop.Reason.CRASHED);
    assertThat(stop.message()).contains("no reset vector");
  }

  @Test
  void anImageMaySpanTwoMemories() {
    TestBoard board = TestBoard.setUp();
    board.board.load(0xFFFFF, new byte[] {1, 2});
    assertThat(board.read8(0xFFFFF)).isEqualTo(1);
    assertThat(board.read8(0x100000)).isEqualTo(2);
  }

  @Test
  void refusesAnImageThatRunsOffTheEndAndLoadsNoneOfIt() {
    TestBoard board = TestBoard.setUp();
    assertThatThrownBy(() -> board.board.load(0x10FFFF, new byte[] {1, 2}))
        .isInstanceOf(BoardException.class)
        .hasMessageContaining("0x00110000 is outside");
    assertThat(board.read8(0x10FFFF)).isZero();
  }
}
