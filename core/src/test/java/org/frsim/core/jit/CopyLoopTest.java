package org.frsim.core.jit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.frsim.core.EngineKind;
import org.frsim.core.TestBoard;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.CpuModel;
import org.frsim.core.jit.plan.BlockReader;
import org.frsim.core.jit.plan.CopyLoop;
import org.frsim.core.jit.plan.CopyLoopFinder;
import org.frsim.core.jit.plan.FlowAnalysis;
import org.frsim.core.jit.plan.Node;
import org.frsim.core.jit.plan.Planner;
import org.frsim.core.jit.plan.Profile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Loops that take a destination in R4, a source or value in R5, and a length in bytes in R6. */
class CopyLoopTest {
  private static final List<String> COPY_LOOPS =
      List.of(
          "ldi:8 0,r1; top: cmp r1,r6; bne:d body; mov r4,r2; bra done;"
              + "body: addn r1,r2; mov r5,r3; addn r1,r3; LOAD @r3,r3; STORE r3,@r2; bra:d top; addn SIZE,r1",
          "ldi:8 0,r1; mov r4,r2; addn 4,r2; bra top; top: addn r1,r2; mov r1,r13; LOAD @(r13,r5),r3; STORE r3,@r2;"
              + "addn SIZE,r1; cmp r1,r6; bne:d top; mov r4,r2",
          "top: LOAD @r5,r0; addn SIZE,r5; mov r0,r7; STORE r7,@r4; add2 -SIZE,r6; bne:d top; addn SIZE,r4",
          "mov r6,r13; top: cmp 0,r13; beq done; addn2 -SIZE,r13; LOAD @(r13,r5),r0;"
              + "bra:d top; STORE r0,@(r13,r4)",
          "addn r4,r6; top: cmp r6,r4; beq done; STORE r5,@r4; bra:d top; addn SIZE,r4",
          "addn r4,r6; top: addn2 -SIZE,r6; ldi:32 0x12345678,r0; STORE r0,@r6; mov r6,r1; sub r4,r1; bne top");

  private static final List<String> NEAR_MISSES =
      List.of(
          "top: LOAD @r5,r0; addn 1,r0; STORE r0,@r4; addn SIZE,r5; addn SIZE,r4; add2 -SIZE,r6; bne top",
          "top: LOAD @r5,r0; addn r0,r7; STORE r0,@r4; addn SIZE,r5; addn SIZE,r4; add2 -SIZE,r6; bne top",
          "top: STORE r0,@r4; LOAD @r5,r0; addn SIZE,r5; addn SIZE,r4; add2 -SIZE,r6; bne top",
          "top: LOAD @r5,r0; STORE r0,@r4; addn2 -SIZE,r5; addn SIZE,r4; add2 -SIZE,r6; bne top",
          "top: LOAD @r5,r0; STORE r0,@r4; addn SIZE,r4; add2 -SIZE,r6; bne top",
          "top: lduh @r5,r0; extub r0; sth r0,@r4; addn 2,r5; addn 2,r4; add2 -SIZE,r6; bne top",
          "top: lduh @r5,r0; stb r0,@r4; addn 1,r5; addn 1,r4; add2 -SIZE,r6; bne top",
          "top: STORE r6,@r4; addn SIZE,r4; add2 -SIZE,r6; bne top",
          "top: STORE r5,@r4; addn SIZE,r4; addn SIZE,r4; add2 -SIZE,r6; bne top",
          "top: STORE r5,@r4; addn SIZE,r4; add2 -SIZE,r6; bgt top",
          "top: STORE r5,@r4; addn SIZE,r4; addn r6,r7; add2 -SIZE,r6; bne top");

  private static final int JOBS = 0x2000;
  private static final int JOB_COUNT = 60;
  private static final int AREA = 0x30000;
  private static final int AREA_SIZE = 0x3000;

  @ParameterizedTest
  @FieldSource("COPY_LOOPS")
  void finds(String loop) {
    for (int size : new int[] {1, 2, 4}) {
      assertThat(find(sized(loop, size))).isNotNull();
    }
  }

  @ParameterizedTest
  @FieldSource("NEAR_MISSES")
  void leavesAlone(String loop) {
    assertThat(find(sized(loop, 1))).isNull();
  }

  @Property(tries = 150, seed = "3", shrinking = ShrinkingMode.OFF)
  void enginesAgree(@ForAll long seed) {
    List<TestBoard> boards = new ArrayList<>();
    for (EngineKind engine : List.of(EngineKind.INTERPRETER, EngineKind.JIT)) {
      boards.add(randomBoard(engine, new Random(seed)));
    }
    Random random = new Random(seed);
    long limit = 0;
    for (int stop = 0; stop < 12; stop++) {
      limit += 1 + random.nextInt(stop % 2 == 0 ? 60_000 : 300);
      EnginesAgreeTest.assertAgree(boards, limit);
    }
  }

  private static TestBoard randomBoard(EngineKind engine, Random random) {
    List<String> loops = random.nextInt(8) == 0 ? NEAR_MISSES : COPY_LOOPS;
    int size = 1 << random.nextInt(3);
    TestBoard board =
        new TestBoard(engine)
            .load(
                "again: ldi:32 %d,r8; ldi:8 %d,r9;".formatted(JOBS, JOB_COUNT)
                    + "next: ld @r8,r4; addn 4,r8; ld @r8,r5; addn 4,r8; ld @r8,r6; addn 4,r8;"
                    + sized(loops.get(random.nextInt(loops.size())), size)
                    + "; done: add2 -1,r9; bne next; ldi:32 %d,r0; addn 1,r10; st r10,@r0; bra again"
                        .formatted(AREA + AREA_SIZE / 2));
    byte[] noise = new byte[AREA_SIZE];
    random.nextBytes(noise);
    board.ram.writeBytes(AREA, noise);
    for (int job = 0; job < JOB_COUNT; job++) {
      int length = size * (1 + random.nextInt(random.nextInt(6) == 0 ? 2500 / size : 40));
      int to = random.nextInt(10) == 0 ? random.nextInt(0x100) : AREA + random.nextInt(AREA_SIZE);
      int from =
          random.nextBoolean()
              ? Math.abs(to + random.nextInt(81) - 40)
              : AREA + random.nextInt(AREA_SIZE);
      board.ram.write(JOBS + 12 * job, 4, to);
      board.ram.write(JOBS + 12 * job + 4, 4, from);
      board.ram.write(JOBS + 12 * job + 8, 4, to < AREA ? Math.min(length, 0x100) : length);
    }
    complicateTheMap(board, random);
    return board;
  }

  private static void complicateTheMap(TestBoard board, Random random) {
    Bus bus = board.machine.bus();
    Window ram = Window.ram(0, TestBoard.SIZE, board.ram);
    switch (random.nextInt(4)) {
      case 0 ->
          bus.map(List.of(Window.ram(AREA + 0x1000, 0x800, board.ram).atOffset(AREA + 0xC00), ram));
      case 1 ->
          bus.addWatch(
              new Bus.Watch(
                  AREA + 0x1400,
                  4,
                  random.nextBoolean(),
                  true,
                  (address, size, value, write) ->
                      board.ram.write(0, 4, board.ram.read(0, 4) + 1)));
      default -> {}
    }
  }

  private static String sized(String loop, int size) {
    return loop.replace("LOAD", size == 1 ? "ldub" : size == 2 ? "lduh" : "ld")
        .replace("STORE", size == 1 ? "stb" : size == 2 ? "sth" : "st")
        .replace("SIZE", "" + size);
  }

  private static CopyLoop find(String loop) {
    TestBoard board = new TestBoard(EngineKind.INTERPRETER).load(loop + "; done: nop");
    Profile profile = new Profile(0);
    for (int pc = TestBoard.CODE; pc < board.address("done"); pc += 2) {
      profile.at(pc);
    }
    BlockReader reader =
        new BlockReader(
            CpuModel.STANDARD,
            board.exceptions(),
            board.machine.bus(),
            board.machine.probes(),
            profile,
            0);
    List<Node> nodes =
        Planner.plan(
            profile.at(board.address("top")), reader, profile, new Planner.Limits(100, 0, 0));
    FlowAnalysis.analyse(nodes.get(0), 100);
    assertThat(nodes.get(0).loopEnds).isNotEmpty();
    return CopyLoopFinder.find(nodes.get(0));
  }
}
