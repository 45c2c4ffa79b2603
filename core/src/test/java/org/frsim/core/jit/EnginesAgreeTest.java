package org.frsim.core.jit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.frsim.core.EngineKind;
import org.frsim.core.Stop;
import org.frsim.core.TestBoard;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.isa.Reg;
import org.frsim.core.state.State;

/**
 * The JIT must be invisible: after any number of instructions, all state equals the interpreter's.
 */
class EnginesAgreeTest {
  @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
  void onRandomProgramsUnderInterrupts(@ForAll long seed) {
    Random random = new Random(seed);
    String source = RandomProgram.generate(random);
    boolean timed = random.nextInt(4) == 0;
    int stack = random.nextInt(4) == 0 ? TestBoard.CODE - 0x40 : TestBoard.STACK;
    boolean counted = random.nextInt(4) == 0;
    boolean flat = random.nextBoolean();
    List<TestBoard> boards = new ArrayList<>();
    for (EngineKind engine :
        List.of(EngineKind.INTERPRETER, EngineKind.JIT, EngineKind.INTERPRETER, EngineKind.EAGER)) {
      TestBoard board = withDevice(engine, timed).load(source).vector(16, "handler");
      board.vector(RandomProgram.SWITCH_VECTOR, "switch");
      board.cpu.set(Reg.SP, stack);
      if (!flat) { // One slow page makes compiled code use the page tables.
        board
            .machine
            .bus()
            .addWatch(new Bus.Watch(0x30000, 4, true, true, (address, size, value, write) -> {}));
      }
      board.machine.probes().setCounts(counted ? new ExecutionCounts() : null);
      boards.add(board);
    }
    // A tracer keeps the reference off the interpreter's fast path.
    boards.get(0).machine.probes().setTracer((pc, instruction) -> {});
    long limit = 0;
    for (int stop = 0; stop < 10; stop++) {
      limit += 1 + random.nextInt(stop % 2 == 0 ? 100 : 80_000);
      // Eager would compile rewritten code anew at every iteration, so it gets a shorter run.
      assertAgree(
          stop < 2 ? boards : boards.subList(0, 3), stop == 1 ? Math.min(limit, 3000) : limit);
    }
    assertThat(boards.get(0).cpu.instructions).as("the program keeps running").isEqualTo(limit);
    if (counted) {
      assertThat(boards.get(1).machine.probes().counts().byAddress())
          .isEqualTo(boards.get(0).machine.probes().counts().byAddress());
    }
  }

  @Property(tries = 300, seed = "2", shrinking = ShrinkingMode.OFF)
  void onRandomBytes(@ForAll long seed, @ForAll boolean holesAnswer) {
    List<TestBoard> boards = new ArrayList<>();
    for (EngineKind engine : List.of(EngineKind.INTERPRETER, EngineKind.EAGER)) {
      Random random = new Random(seed);
      TestBoard board = withDevice(engine, holesAnswer && seed % 4 == 0);
      byte[] code = new byte[0x2000];
      random.nextBytes(code);
      board.ram.writeBytes(0, code);
      for (int vector = 0; vector < 256; vector++) {
        board.ram.write(TestBoard.VECTORS + 4 * vector, 4, 2 + random.nextInt(code.length));
      }
      if (holesAnswer) {
        board.machine.bus().setHoles(board.machine.bus().windowAt(RandomProgram.DEVICE).target());
      }

      boards.add(board);
    }
    assertAgree(boards, 50);
    assertAgree(boards, 1000);
  }

  private static TestBoard withDevice(EngineKind engine, boolean timed) {
    TestBoard board = new TestBoard(engine);
    HashingDevice device = new HashingDevice(board.machine);
    board
        .machine
        .bus()
        .map(
            List.of(
                Window.ram(0, TestBoard.SIZE, board.ram),
                Window.device(RandomProgram.DEVICE, 0x100, device)));
    board.machine.setTiming(timed ? device : null);
    board.cpu.set(11, RandomProgram.DEVICE);
    board.cpu.set(12, RandomProgram.DATA);
    board.cpu.set(Reg.PS, 0x1F0010);
    return board;
  }

  static void assertAgree(List<TestBoard> boards, long instructions) {
    Stop expectedStop = boards.get(0).runTo(instructions);
    State expected = boards.get(0).machine.save();
    for (TestBoard board : boards.subList(1, boards.size())) {
      assertThat(board.runTo(instructions)).isEqualTo(expectedStop);
      assertThat(board.machine.save().differences(expected)).isEmpty();
      assertThat(board.machine.rules().counts()).isEqualTo(boards.get(0).machine.rules().counts());
    }
  }
}
