package org.frsim.debug.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.core.EngineKind;
import org.junit.jupiter.api.Test;

class StackUseTest {
  @Test
  void countsCallsComputedFramesAndAHandlersFrame() {
    assertThat(
            depths(
                """
                main: ldi:20 0x8000,r15; call outer
                stop: bra stop
                outer: st rp,@-r15; enter 16; mov r15,r1; ldi:20 1000,r2; sub r2,r1; mov r1,r15
                  int 64; leave; ld @r15+,rp; ret
                handler: st r0,@-r15; ld @r15+,r0; reti
                end: nop
                """,
                "main",
                "outer",
                "handler"))
        .containsExactly(
            new StackUse.Depth(
                0x8000, 4 + 16 + 1000 + 8 + 4, "", List.of("handler", "outer", "main")));
  }

  @Test
  void keepsTheStacksOfTasksApart() {
    assertThat(
            depths(
                """
                main: ldi:20 0x8000,r15; addsp -40; ldi:20 0x500,r1; st r15,@r1
                  ldi:20 0x7000,r15; addsp -8; ld @r1,r2; mov r2,r15; addsp -60; addsp 100
                stop: bra stop
                handler: reti
                end: nop
                """,
                "main",
                "handler"))
        .extracting(depth -> Integer.toHexString(depth.top()) + ":" + depth.bytes())
        .containsExactly("8000:100", "7000:8");
  }

  @Test
  void putsAHandlerOnTheSystemStack() {
    assertThat(
            depths(
                """
                main: ldi:20 0x8000,r15; ldi:20 0x6000,r0; mov r0,usp; orccr 0x20; addsp -20; int 64; addsp -4
                stop: bra stop
                handler: addsp -4; addsp 4; reti
                end: nop
                """,
                "main",
                "handler"))
        .extracting(depth -> Integer.toHexString(depth.top()) + ":" + depth.bytes())
        .containsExactly("6000:24", "8000:12");
  }

  @Test
  void followsNoMoreStacksThanItsLimit() {
    assertThat(
            depths(
                """
      main: ldi:20 0x10000,r1; ldi:20 300,r2; ldi:8 64,r3
      again: add r3,r1; mov r1,r15; addsp -4; add2 -1,r2; bne again
      stop: bra stop
      handler: reti
      end: nop
      """,
                "main",
                "handler"))
        .hasSize(256);
  }

  private static List<StackUse.Depth> depths(String code, String... functions) {
    TestBoard board = new TestBoard(EngineKind.JIT, code, functions);
    board.setVector(64, "handler");
    StackUse use = new StackUse(board.machine, board.symbols, board.tasks());
    board.run();
    return use.depths();
  }
}
