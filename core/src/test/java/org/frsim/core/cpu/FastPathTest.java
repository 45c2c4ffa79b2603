package org.frsim.core.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Random;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.TestBoard;
import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A tracer keeps a board off the fast path, which makes that board the reference. */
class FastPathTest {
  private static final int BRA_D_AHEAD = 0xF010;

  /** With pointers from here to twice this, every access falls below the code. */
  private static final int POINTERS = 0x300;

  private final TestBoard plain = new TestBoard(EngineKind.INTERPRETER);
  private final TestBoard fast = new TestBoard(EngineKind.INTERPRETER);

  @ParameterizedTest
  @ValueSource(ints = {Instruction.NOP_WORD, BRA_D_AHEAD})
  void agreesOnEveryFirstWordAfter(int before) {
    plain.machine.probes().setTracer((pc, instruction) -> {});
    byte[] noise = new byte[2 * TestBoard.CODE];
    new Random(1).nextBytes(noise);
    plain.ram.writeBytes(0, noise);
    fast.ram.writeBytes(0, noise);
    Interpreter reference = interpreterOf(plain);
    Interpreter tested = interpreterOf(fast);
    for (int word = 0; word <= 0xFFFF; word++) {
      Instruction in = Instruction.decode(word);
      if (!in.operation.isSystem()) {
        int[] expected = run(plain, reference, before, in);
        int[] actual = run(fast, tested, before, in);
        if (!Arrays.equals(actual, expected)) {
          assertThat(actual).as("after %04x", word).isEqualTo(expected);
        }
      }
    }
    assertThat(fast.machine.rules().counts()).isEqualTo(plain.machine.rules().counts());
  }

  /** Returns the state of the CPU, then the memory below the code. */
  private static int[] run(TestBoard board, Interpreter interpreter, int before, Instruction in) {
    Random random = new Random(in.word * 0x9E3779B97F4A7C15L);
    Cpu cpu = board.cpu;
    boolean anyValues =
        in.operation.group == Operation.Group.ARITHMETIC
            || in.operation.group == Operation.Group.DIVISION;
    for (int register = 0; register < Reg.COUNT; register++) {
      cpu.r[register] = anyValues ? random.nextInt() : POINTERS + random.nextInt(POINTERS);
    }
    cpu.flags = random.nextInt(16);
    cpu.leaveDelaySlot();
    cpu.set(Reg.PC, TestBoard.CODE);
    board.ram.write(TestBoard.CODE, 2, before);
    board.ram.write(TestBoard.CODE + 2, 2, in.word);
    board.ram.write(TestBoard.CODE + 4, 2, in.isDelayed ? Instruction.NOP_WORD : random.nextInt());
    cpu.cycleLimit = cpu.cycles + (before == BRA_D_AHEAD ? 2 : in.cycles + (in.isDelayed ? 2 : 1));
    interpreter.run();

    Bus bus = board.machine.bus();
    int first = Bus.fastIndex(bus.tables().read(), 0);
    return IntBuffer.allocate(TestBoard.CODE / 4 + cpu.r.length + 6)
        .put(new int[] {cpu.pc, cpu.flags, cpu.idleLoopLength, cpu.inDelaySlot ? 1 : 0})
        .put(new int[] {(int) cpu.cycles, (int) cpu.instructions})
        .put(cpu.r)
        .put(bus.words(), first, TestBoard.CODE / 4)
        .array();
  }

  private static Interpreter interpreterOf(TestBoard board) {
    Machine machine = board.machine;
    Interpreter.Host host =
        new Interpreter.Host() {
          @Override
          public void modeChanged() {}

          @Override
          public void breakpointHit() {}
        };
    return new Interpreter(board.cpu, machine.bus(), machine.rules(), machine.probes(), host);
  }
}
