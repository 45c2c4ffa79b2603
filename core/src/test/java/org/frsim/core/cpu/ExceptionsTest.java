package org.frsim.core.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import org.frsim.core.EngineKind;
import org.frsim.core.Stop;
import org.frsim.core.TestBoard;
import org.frsim.core.isa.Reg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Core manual 4.7. */
class ExceptionsTest {
  @ParameterizedTest
  @EnumSource
  void intStacksPsThenPcOnTheSystemStackAndClearsIAndS(EngineKind engine) {
    TestBoard board =
        new TestBoard(engine).load("orccr 0x35; int 64; back: nop; handler: mov ps,r4");
    assertThat(board.vector(64, "handler").run().status()).isEqualTo(0x0F0005);
    assertThat(board.cpu.get(Reg.SSP)).isEqualTo(TestBoard.STACK - 8);
    assertThat(board.ram.read(TestBoard.STACK - 4, 4)).isEqualTo(0x0F0035);
    assertThat(board.ram.read(TestBoard.STACK - 8, 4)).isEqualTo(board.address("back"));
  }

  @ParameterizedTest
  @CsvSource({"'.half 0xBE00', 14, 0", "'.half 0x9FC0; .half 0', 7, 4", "inte, 9, 2"})
  void eachCauseHasItsVectorAndSavedAddress(String code, int vector, int savedOffset) {
    TestBoard board = new TestBoard(EngineKind.EAGER).load(code + "; int 10; handler: ld @r15,r4");
    assertThat(board.vector(vector, "handler").run().status())
        .isEqualTo(TestBoard.CODE + savedOffset);
  }

  @Test
  void anUndefinedInstructionInADelaySlotDoesNothingButBreaksARule() {
    TestBoard board =
        new TestBoard(EngineKind.EAGER).load("bra:d a; .half 0xBE00; a: nop").finish();
    assertThat(board.brokenRules()).containsExactly("delay-slot");
  }

  @ParameterizedTest
  @EnumSource
  void stepTraceTrapsAfterEachInstructionButNotInsideADelayedBranch(EngineKind engine) {
    TestBoard board =
        new TestBoard(engine)
            .load(
                "ldi:20 0x100,r0; mov r0,ps; nop; bra:d a; nop; a: nop; int 10; trap: addn 1,r4; reti");
    assertThat(board.vector(12, "trap").run().status()).isEqualTo(3);
  }

  /** Tables CPU-4 and CPU-5: the exception's handler is entered before any step trace trap. */
  @Test
  void anUndefinedInstructionCancelsTheStepTraceTrap() {
    TestBoard board =
        new TestBoard(EngineKind.JIT)
            .load("ldi:20 0x100,r0; mov r0,ps; .half 0xBE00; undefined: ldi:8 1,r4; trap: int 10");
    assertThat(board.vector(14, "undefined").vector(12, "trap").run().status()).isOne();
  }

  @Test
  void retiKeepsIlmAtSixteenOrMore() {
    TestBoard board =
        new TestBoard(EngineKind.JIT).load("int 64; mov ps,r4; int 10; h: stilm 20; reti");
    assertThat(board.vector(64, "h").run().status() >>> 16).isEqualTo(15 + 16);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nop; bad: .half 0xBE00                  | undefined instruction 0xbe00, and vector 14 has no handler
          nop; bad: .half 0x97D1                  | undefined instruction 0x97d1 (srch1, which belongs to a later core, the FR80), and vector 14 has no handler
          nop; bad: .half 0x07A0                  | undefined instruction 0x7a0 (it may belong to a later core, the FR81), and vector 14 has no handler
          ldi:32 0x7000000,r1; bad: st r0,@r1     | write to 0x07000000, where the board has no memory
          ldi:32 0x3FFFC,r15; bad: ldm0 (r0,r1)   | read of 0x00040000, where the board has no memory
          """)
  void aCrashLeavesTheCpuAtItsInstruction(String code, String cause) {
    for (EngineKind engine : EngineKind.values()) {
      TestBoard board = new TestBoard(engine).load(code);
      assertThat(board.run())
          .isEqualTo(new Stop(Stop.Reason.CRASHED, board.address("bad"), 0, cause));
      assertThat(board.cpu.instructions).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCallThroughANullPointerCrashesAtOnce(EngineKind engine) {
    Stop stop = new TestBoard(engine).load("call @r0").run();
    assertThat(stop)
        .isEqualTo(new Stop(Stop.Reason.CRASHED, 0, 0, "execution reached empty memory"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a: bra a", "a: bra:d a; nop", "cmp r0,r0; a: beq a"})
  void aLoopOnItselfIsStuck(String code) {
    for (EngineKind engine : EngineKind.values()) {
      assertThat(new TestBoard(engine).load(code).run().reason()).isEqualTo(Stop.Reason.STUCK);
    }
  }
}
