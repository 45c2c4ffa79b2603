package org.frsim.core.jit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.TestBoard;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.state.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class JitTest {
  private static final String COUNT_TO_5000 =
      "ldi:20 5000,r1; loop: addn 1,r4; here: addn 0,r4; add2 -1,r1; bne loop";

  @ParameterizedTest
  @EnumSource
  void stopsExactlyAtAnInstructionLimit(EngineKind engine) {
    TestBoard board = new TestBoard(engine).load(COUNT_TO_5000);
    assertThat(board.runTo(1 + 4 * 3000 + 1).reason()).isEqualTo(Stop.Reason.INSTRUCTION_LIMIT);
    assertThat(board.cpu.get(4)).isEqualTo(3001);
    assertThat(board.cpu.pc).isEqualTo(board.address("here"));
  }

  @ParameterizedTest
  @EnumSource
  void stopsExactlyAtATimeManySlicesAway(EngineKind engine) {
    TestBoard board = new TestBoard(engine).load("loop: addn 1,r4; bra loop");
    int iterations = Machine.MAX_SLICE_CYCLES + 100_000;
    assertThat(board.machine.run(3L * iterations + 1, Long.MAX_VALUE).reason())
        .isEqualTo(Stop.Reason.TIME_LIMIT);
    assertThat(board.cpu.get(4)).isEqualTo(iterations + 1);
    assertThat(board.cpu.instructions).isEqualTo(2L * iterations + 1);
  }

  @ParameterizedTest
  @EnumSource
  void seesCodeChangedFromOutside(EngineKind engine) {
    TestBoard board = new TestBoard(engine).load(COUNT_TO_5000);
    board.runTo(1 + 4 * 3000);
    board.machine.bus().write(board.address("here"), 2, 0xA024); // addn 2,r4
    assertThat(board.run().status()).isEqualTo(3000 + 3 * 2000);
  }

  @ParameterizedTest
  @EnumSource
  void seesCodeChangedThroughAMirror(EngineKind engine) {
    TestBoard board = new TestBoard(engine).load(COUNT_TO_5000);
    board.machine.bus().map(List.of(Window.ram(0, 4 * TestBoard.SIZE, board.ram)));
    board.runTo(1 + 4 * 3000);
    board.machine.bus().write(2 * TestBoard.SIZE + board.address("here"), 2, 0xA024);
    assertThat(board.run().status()).isEqualTo(3000 + 3 * 2000);
  }

  @ParameterizedTest
  @EnumSource
  void seesAnotherMemoryMappedInItsPlace(EngineKind engine) {
    TestBoard board = new TestBoard(engine).load(COUNT_TO_5000);
    Memory other = board.machine.bus().newMemory("other", TestBoard.SIZE);
    other.writeBytes(0, board.ram.readBytes(0, 0x2000));
    other.write(board.address("here"), 2, 0xA024);
    board.machine.bus().map(List.of(Window.ram(0, TestBoard.SIZE, other)));
    board.runTo(1 + 4 * 3000);
    board.machine.bus().map(List.of(Window.ram(0, TestBoard.SIZE, board.ram)));
    assertThat(board.run().status()).isEqualTo(3 * 3000 + 2000);
  }

  @ParameterizedTest
  @EnumSource
  void seesCodeChangedByARestore(EngineKind engine) {
    TestBoard board = new TestBoard(engine).load(COUNT_TO_5000);
    State start = board.machine.save();
    board.ram.write(board.address("here"), 2, 0xA024);
    assertThat(board.run().status()).isEqualTo(15_000);
    board.machine.restore(start);
    assertThat(board.run().status()).isEqualTo(5000);
  }

  @ParameterizedTest
  @EnumSource
  void stopsAtABreakpointSetInCompiledCode(EngineKind engine) {
    TestBoard board = new TestBoard(engine).load(COUNT_TO_5000);
    board.runTo(1 + 4 * 3000);
    board.machine.probes().setBreakpoint(board.address("here"), () -> board.cpu.get(4) == 4900);
    assertThat(board.run().reason()).isEqualTo(Stop.Reason.BREAKPOINT);
    assertThat(board.cpu.get(1)).isEqualTo(101);
    assertThat(board.run().status()).isEqualTo(5000);
  }

  @ParameterizedTest
  @EnumSource
  void stopsRightAfterAWatchedAccess(EngineKind engine) {
    TestBoard board =
        new TestBoard(engine).load("ldi:20 0x8000,r1; loop: ld @r1,r0; after: addn 4,r1; bra loop");
    board.runTo(6000);
    Machine machine = board.machine;
    machine
        .bus()
        .addWatch(
            new Bus.Watch(
                0x14001,
                1,
                true,
                false,
                (address, size, value, write) -> machine.stop(Stop.Reason.BREAKPOINT, "")));
    assertThat(board.run().reason()).isEqualTo(Stop.Reason.BREAKPOINT);
    assertThat(board.cpu.pc).isEqualTo(board.address("after"));
    assertThat(board.cpu.get(1)).isEqualTo(0x14000);
  }

  @ParameterizedTest
  @EnumSource
  void endlessRecursionCrashesTheGuestOnly(EngineKind engine) {
    TestBoard board = new TestBoard(engine).load("f: st rp,@-r15; call f");
    board
        .machine
        .bus()
        .map(
            List.of(
                Window.rom(0, 0x2000, board.ram),
                Window.ram(0x10000, 0x10000, board.ram).atOffset(0x10000)));
    Stop stop = board.run();
    assertThat(stop.message()).isEqualTo("write to 0x0000fffc, where the board has no memory");
    assertThat(board.cpu.instructions).isEqualTo(2 * 0x10000 / 4);
  }

  @ParameterizedTest
  @EnumSource
  void keepsStoringToDataThatLiesUnderCode(EngineKind engine) {
    TestBoard board =
        new TestBoard(engine)
            .load(
                "ldi:20 50000,r1; ldi:8 16,r2; loop: ld @r2,r4; addn 3,r4; st r4,@r2; add2 -1,r1; bne loop");
    assertThat(board.run().status()).isEqualTo(150_000);
    assertThat(board.ram.read(16, 4)).isEqualTo(150_000);
  }

  /** The last two are a delay slot and the instruction after a long one. */
  @ParameterizedTest
  @CsvSource({"top, 0", "branch, 5", "slot, 6", "after, 2"})
  void theInterpretersFastPathStopsAtEveryArrival(String label, int instructionsBefore) {
    TestBoard board =
        new TestBoard(EngineKind.INTERPRETER)
            .load("top: nop; ldi:32 1,r0; after: nop; nop; nop; branch: bra:d top; slot: nop");
    board.machine.probes().setBreakpoint(board.address(label), () -> true);
    for (int arrival = 0; arrival < 3; arrival++) {
      assertThat(board.run().pc()).isEqualTo(board.address(label));
      assertThat(board.cpu.instructions).isEqualTo(7L * arrival + instructionsBefore);
    }
  }

  @Test
  void runsMoreCodeThanItsCacheHolds() {
    int blocks = RegionCache.MAX_REGIONS + 500;
    // A computed jump to where none has gone before ends each region.
    TestBoard board =
        new TestBoard(EngineKind.EAGER)
            .load(
                "ldi:32 "
                    + (TestBoard.CODE + 6)
                    + ",r1;"
                    + "addn 1,r4; addn 6,r1; jmp @r1;".repeat(blocks)
                    + "nop");
    assertThat(board.run().status()).isEqualTo(blocks);
  }
}
