package org.frsim.core.jit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.EngineKind;
import org.frsim.core.TestBoard;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Window;
import org.frsim.core.device.Register;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Registers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiled code assumes where its accesses lead. Here each assumption is made, and then broken. */
class PredictedAccessTest {
  private static final int IO = 0x50000;

  /** Long enough for the other thread to finish compiling. */
  private static final int WARM = 2_000_000;

  private static final String COUNT =
      "loop: ldi:32 %s,r1; ld @r1,r2; addn 1,r2; st r2,@r1; addn 4,r1; eor r2,@r1; bra loop";

  private final List<TestBoard> boards = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"0x8000", "data"})
  void aWatchSeesAGlobal(String global) {
    warmUp(COUNT.formatted(global) + "; nop; nop; data: .word 0; .word 0");
    int address = global.equals("data") ? boards.get(0).address(global) : 0x8000;
    change(
        board ->
            bus(board)
                .addWatch(
                    new Bus.Watch(
                        address, 4, false, true, (at, size, value, write) -> countAccess(board))));
    assertThat(boards.get(1).ram.read(0x30000, 4)).isNotZero();
  }

  @Test
  void aGlobalFollowsTheMap() {
    warmUp(COUNT.formatted("0x8000"));
    change(
        board ->
            bus(board)
                .map(
                    List.of(
                        Window.ram(0x8000, 0x400, board.ram).atOffset(0x9000),
                        Window.ram(0, TestBoard.SIZE, board.ram))));
    assertThat(boards.get(1).ram.read(0x9000, 4)).isNotZero();
  }

  /** The store patches the constant in {@code late}, which at first is never run. */
  @ParameterizedTest
  @ValueSource(ints = {0, 600})
  void aStoreIsNoticedOnceItsTargetHasBeenCompiled(int padding) {
    warmUp(
        "ldi:32 late,r3; loop: addn 1,r2; ldi:32 late,r1; addn 4,r1; sth r2,@r1;"
            + "nop;".repeat(40) // Too long to be copied into another region.
            + "cmp 0,r5; beq loop; ldi:8 250,r6; again: call @r3; add2 -1,r6; bne again; bra loop;"
            + "nop;".repeat(padding)
            + "late: ldi:32 0,r0; addn r0,r4; ret");
    change(board -> board.cpu.set(5, 1));
    assertThat(boards.get(1).cpu.get(4)).isNotZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {0x400, TestBoard.CODE + 0x100, TestBoard.SIZE - 8, IO, IO + 0x1000})
  void aPointerMayLeadAnywhere(int target) {
    warmUp(
        "ldi:32 0x8000,r1; loop: ld @r1,r2; mov r1,r3; addn 4,r3; add r2,r4; st r4,@r3; bra loop");
    change(board -> board.cpu.set(1, target));
  }

  @Test
  void aCachedRegisterFollowsThePointerAndIsStillObserved() {
    warmUp("ldi:32 " + (IO + 1) + ",r1; loop: ldub @r1,r2; addn 3,r2; stb r2,@r1; bra loop");
    change(board -> board.cpu.set(1, IO + 6));
    change(board -> bus(board).observeDevices((at, size, value, write) -> countAccess(board)));
    assertThat(boards.get(1).ram.read(0x30000, 4)).isNotZero();
  }

  private void warmUp(String source) {
    for (EngineKind engine : List.of(EngineKind.INTERPRETER, EngineKind.JIT)) {
      TestBoard board = new TestBoard(engine).load(source);
      RegisterSpace space = new RegisterSpace(board.machine.rules(), IO, 0x100, "none");
      Registers registers = board.machine.newDevice("unit", "none").registers(space, 0);
      Register counter = registers.word("A", 0);
      counter.afterRead(() -> counter.set(counter.get() + 0x01010101));
      registers.word("B", 4);
      // The hole at 0 keeps the memory from being flat, which would need no prediction.
      bus(board)
          .map(
              List.of(
                  Window.device(0, 0x100, space),
                  Window.ram(0, TestBoard.SIZE, board.ram),
                  Window.device(IO, 0x100, space)));
      boards.add(board);
    }
    EnginesAgreeTest.assertAgree(boards, WARM);
  }

  private void change(Consumer<TestBoard> action) {
    boards.forEach(action);
    EnginesAgreeTest.assertAgree(boards, boards.get(0).cpu.instructions + WARM);
  }

  private static void countAccess(TestBoard board) {
    board.ram.write(0x30000, 4, board.ram.read(0x30000, 4) + 1);
  }

  private static Bus bus(TestBoard board) {
    return board.machine.bus();
  }
}
