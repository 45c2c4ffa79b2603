package org.frsim.core.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.core.EngineKind;
import org.frsim.core.TestBoard;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Results worked out by hand from Appendix E, on the interpreter and on compiled code. */
class InstructionsTest {
  private static final List<EngineKind> ENGINES = List.of(EngineKind.INTERPRETER, EngineKind.EAGER);

  /** Each case starts with R1, R2 and NZVC given, and a word 0x80C1F203 at the address in R3. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          add r2,r1                       | 7FFFFFFF | 1        | 0 | 80000000 | A
          add r2,r1                       | FFFFFFFF | 1        | 0 | 0        | 5
          add2 -1,r1                      | 0        | 0        | 0 | FFFFFFFF | 8
          addc r2,r1                      | FFFFFFFF | 0        | 1 | 0        | 5
          addn r2,r1                      | FFFFFFFF | 1        | A | 0        | A
          sub r2,r1                       | 0        | 1        | 0 | FFFFFFFF | 9
          sub r2,r1                       | 80000000 | 1        | 0 | 7FFFFFFF | 2
          subc r2,r1                      | 5        | 5        | 1 | FFFFFFFF | 9
          cmp2 -16,r1                     | FFFFFFF0 | 0        | 0 | FFFFFFF0 | 4
          and r2,r1                       | F0       | F        | 3 | 0        | 7
          eor r2,r1                       | 1        | 80000000 | 4 | 80000001 | 8
          lsl r2,r1                       | C0000000 | 21       | 2 | 80000000 | B
          lsl r2,r1                       | FFFFFFFF | 20       | 1 | FFFFFFFF | 8
          lsr2 15,r1                      | C0000000 | 0        | 0 | 1        | 1
          asr 1,r1                        | 80000001 | 0        | 0 | C0000000 | 9
          lsr 0,r1                        | 1        | 0        | 1 | 1        | 0
          extsb r1                        | 1280     | 0        | 0 | FFFFFF80 | 0
          extuh r1                        | FFFF8000 | 0        | 0 | 8000     | 0
          mul r2,r1; mov mdh,r1           | 10000    | 10000    | 1 | 1        | 3
          mul r2,r1; mov mdh,r1           | FFFFFFFF | 2        | 2 | FFFFFFFF | 8
          mulu r2,r1; mov mdh,r1          | 10000    | 10000    | 0 | 1        | 6
          mulh r2,r1; mov mdl,r1          | 1FFFF    | 2        | 3 | FFFFFFFE | B
          muluh r2,r1; mov mdl,r1         | 1FFFF    | 2        | 0 | 1FFFE    | 0
          addn 3,r3; ld @r3,r1            | 0        | 0        | 0 | 80C1F203 | 0
          addn 3,r3; lduh @r3,r1          | 0        | 0        | 0 | F203     | 0
          addn 1,r3; ldub @r3,r1          | 0        | 0        | 0 | C1       | 0
          mov r3,r13; ld @(r13,r2),r1     | 0        | 3        | 0 | 80C1F203 | 0
          mov r3,r14; stb r2,@(r14,2); ld @r3,r1 | 0 | 1FF      | 0 | 80C1FF03 | 0
          andb r2,@r3; ld @r3,r1          | 0        | 80       | 0 | 80C1F203 | 8
          eorh r2,@r3; ld @r3,r1          | 0        | FF80C1   | 0 | F203     | 4
          bandh 7,@r3; borl 5,@r3; ld @r3,r1 | 0     | 0        | F | 5C1F203  | F
          btsth 8,@r3                     | 0        | 0        | 0 | 0        | 8
          btstl 15,@r3                    | 0        | 0        | 8 | 0        | 4
          xchb @r3,r1; ld @r3,r2; addn r2,r1 | 101   | 0        | 0 | 1C1F283  | 0
          st r15,@-r15; ld @r15+,r1       | 0        | 0        | 0 | 20000    | 0
          st r2,@-r15; ld @r15+,r15; mov r15,r1 | 0  | 1234     | 0 | 1234     | 0
          stm0 (r1,r2); ld @r15,r2; addn r2,r1 | 5   | 7        | 0 | A        | 0
          stm0 (r1,r2); ldm1 (r8,r9); mov r9,r1 | 5  | 7        | 0 | 7        | 0
          enter 16; mov r14,r1; subn r15,r1 | 0      | 0        | 0 | C        | 0
          enter 16; leave; mov r15,r1     | 0        | 0        | 0 | 20000    | 0
          mov r2,r13; dmovb r13,@5; dmovb @5,r13; mov r13,r1 | 0 | 1FE | 0 | FE | 0
          mov r3,r13; dmov @r13+,@8; dmov @8,@-r15; ld @r15+,r1 | 0 | 0 | 0 | 80C1F203 | 0
          ldres @r1+,3                    | 8        | 0        | 0 | C        | 0
          stilm 20; stilm 3; mov ps,r1    | 0        | 0        | 0 | 130000   | 0
          mov r2,usp; orccr 0x20; mov r15,r1 | 0     | 4444     | 0 | 4444     | 0
          """)
  void computes(String code, String r1, String r2, String flags, String result, String newFlags) {
    for (EngineKind engine : ENGINES) {
      TestBoard board = new TestBoard(engine).load(code);
      board.ram.write(0x8000, 4, 0x80C1F203);
      board.cpu.set(1, hex(r1));
      board.cpu.set(2, hex(r2));
      board.cpu.set(3, 0x8000);
      board.cpu.flags = hex(flags);
      board.finish();
      assertThat(board.cpu.get(1)).as("%s result", engine).isEqualTo(hex(result));
      assertThat(board.cpu.flags).as("%s flags", engine).isEqualTo(hex(newFlags));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ldi:8 1,r0; ldi:20 1,r0; ldi:32 1,r0           | 3 | 6
          mul r0,r0; mulh r0,r0                          | 2 | 8
          cmp r0,r0; bne a; a: beq b; b: nop             | 4 | 5
          bra:d a; nop; a: bno:d b; nop; b: nop          | 5 | 5
          call f; bra e; f: ret; e: nop                  | 4 | 7
          stm0 (r0,r1,r2); ldm0 (r0,r1,r2)               | 2 | 8
          enter 8; leave; xchb @r0,r1; borl 1,@r0        | 4 | 8
          btstl 1,@r0; st ps,@-r15; ld @r15+,ps          | 3 | 7
          """)
  void countsTheCyclesOfAppendixE(String code, int instructions, int cycles) {
    for (EngineKind engine : ENGINES) {
      TestBoard board = new TestBoard(engine).load(code).finish();
      assertThat(board.cpu.instructions).isEqualTo(instructions + 1);
      assertThat(board.cpu.cycles).as("with the 6 of the final INT").isEqualTo(cycles + 6);
    }
  }

  /** The four cases of core manual 4.6.2.2; each leaves 1 in R4 if it behaves as described. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "ldi:32 a,r0; jmp:d @r0; ldi:8 0,r0; int 10; a: ldi:8 1,r4",
        "ldi:32 a,r0; mov r0,rp; ret:d; mov r8,rp; int 10; a: ldi:8 1,r4",
        "addn2 -1,r0; add 1,r0; bc:d a; andccr 0; int 10; a: ldi:8 1,r4",
        "call:d a; mov rp,r0; back: int 10; a: ldi:32 back,r4; subn r0,r4; addn 1,r4",
      })
  void delaySlotsRunAfterTheBranchIsDecided(String code) {
    for (EngineKind engine : ENGINES) {
      assertThat(new TestBoard(engine).load(code).run().status()).isEqualTo(1);
    }
  }

  @Property(tries = 300, seed = "1")
  void stepDivisionGivesQuotientAndRemainder(
      @ForAll int dividend, @ForAll int divisor, @ForAll boolean signed) {
    int by = divisor == 0 ? 1 : divisor;
    String steps = "div1 r2;".repeat(32);
    String code =
        "mov r1,mdl;"
            + (signed ? "div0s r2;" + steps + "div2 r2; div3; div4s" : "div0u r2;" + steps);
    for (EngineKind engine : ENGINES) {
      TestBoard board = new TestBoard(engine).load(code);
      board.cpu.set(1, dividend);
      board.cpu.set(2, by);
      board.finish();
      assertThat(board.cpu.get(Reg.MDL))
          .isEqualTo(signed ? dividend / by : Integer.divideUnsigned(dividend, by));
      assertThat(board.cpu.get(Reg.MDH))
          .isEqualTo(signed ? dividend % by : Integer.remainderUnsigned(dividend, by));
    }
  }

  @Property(tries = 20_000, seed = "2")
  void oneHostDivisionEqualsThirtyTwoSteps(
      @ForAll int high, @ForAll int low, @ForAll int divisor, @ForAll byte bits) {
    Divider[] both = {new Divider(), new Divider()};
    for (Divider divider : both) {
      divider.high = (bits & 4) == 0 ? high : high >> 31;
      divider.low = low;
      divider.signs = bits & 3;
    }
    both[0].steps(divisor, 32);
    for (int i = 0; i < 32; i++) {
      both[1].execute(Operation.DIV1, divisor);
    }
    assertThat(both[0]).usingRecursiveComparison().isEqualTo(both[1]);
  }

  @ParameterizedTest
  @CsvSource({
    "0x97C1, FFFFFFFF, 32",
    "0x97C1, FC345678, 6",
    "0x97C1, 7FFFFFFF, 0",
    "0x97D1, 0, 32",
    "0x97D1, 00345678, 10",
    "0x97D1, 80000000, 0",
    "0x97E1, 0, 32",
    "0x97E1, FFFFFFFF, 32",
    "0x97E1, FF345678, 8",
    "0x97E1, 1, 31"
  })
  void anFr80SearchesInOneCycleEvenInADelaySlot(String word, String value, int position) {
    for (EngineKind engine : ENGINES) {
      for (String before : List.of("nop", "bra:d a")) {
        TestBoard board = new TestBoard(engine).load(before + "; .half " + word + "; a: nop");
        board.cpu.setModel(CpuModel.STANDARD.withBitSearch());
        board.cpu.set(1, hex(value));
        board.cpu.flags = 5;
        assertThat(board.finish().cpu.get(1)).isEqualTo(position);
        assertThat(board.cpu.flags).isEqualTo(5);
        assertThat(board.cpu.cycles).isEqualTo(3 + 6);
        assertThat(board.brokenRules()).isEmpty();
      }
    }
  }

  private static int hex(String digits) {
    return Integer.parseUnsignedInt(digits, 16);
  }
}
