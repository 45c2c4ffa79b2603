package org.frsim.core.wait;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.frsim.core.EngineKind;
import org.frsim.core.Stop;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.state.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JIT skips waiting and the interpreter never does, yet all their state must stay equal. */
class WaitSkippingTest {
  private static final int TICK_CYCLES = 30_011;

  /** Counts ticks in the variable at R14 + 8. */
  private static final String HANDLER =
      "\nhandler: stm0 (r0,r1); ldi:32 0x8008,r1; ld @r1,r0; add 1,r0; st r0,@r1; ldm0 (r0,r1); reti";

  private static final String COUNTING_WAIT =
      "again: ldub @r11,r1; wait: ld @(r14,0),r0; add 1,r0; st r0,@(r14,0); ldub @r11,r0;"
          + " poll: cmp r1,r0; beq wait; bra again";

  private static final String DIVIDE_32_STEPS =
      "div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5;"
          + "div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5;"
          + "div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5;"
          + "div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5; div1 r5;";

  @ParameterizedTest
  @ValueSource(
      strings = {
        // A status flag, each way.
        "low: btstl 1,@r11; beq low; high: btstl 1,@r11; bne high; bra low",
        COUNTING_WAIT,
        // A variable that the interrupt moves, read by a function inside a critical section.
        "again: call now; mov r4,r8; wait: call now; cmp r8,r4; beq wait; bra again;"
            + " now: mov ps,r1; andccr 0xef; ld @(r14,8),r4; mov r1,ps; ret",
        // Delays: in a register, in 64 bits, and on the stack as at -O0.
        "again: ldi:32 9000,r0; wait: add2 -1,r0; bne wait; bra again",
        "ldi:32 -99999,r0; ldi:8 0,r2; wait: add 1,r0; addc r2,r1; bra wait",
        "again: call delay; bra again; delay: enter 8; ldi:8 0,r1; st r1,@(r14,-4); bra test;"
            + " body: ld @(r14,-4),r1; addn 1,r1; st r1,@(r14,-4);"
            + " test: ld @(r14,-4),r1; ldi:20 4000,r2; cmp r2,r1; ble body; leave; ret",
        // A timer's count: elapsed in 16 bits, accumulated from the last reading, and divided.
        "again: lduh @r12,r8; ldi:20 5000,r9; wait: lduh @r12,r1; mov r8,r0; sub r1,r0; extuh r0;"
            + " cmp r9,r0; bc wait; bra again",
        "again: ldi:20 6000,r9; add r9,r8; wait: call time; cmp r8,r4; bc wait; bra again;"
            + " time: lduh @r12,r0; ld @(r14,12),r1; ld @(r14,16),r4; cmp r1,r0; bls add;"
            + " ldi:20 0x10000,r2; add r2,r1; add: sub r0,r1; add r1,r4; st r0,@(r14,12);"
            + " st r4,@(r14,16); ret",
        "again: addn 15,r8; addn 15,r8; wait: ld @r13,r0; asr 6,r0; cmp r8,r0; blt wait; bra again",
        "ldi:8 3,r5; ldi:20 999,r9; again: addn r9,r8; wait: ld @r13,r0; mov r0,mdl; div0s r5;"
            + DIVIDE_32_STEPS
            + " div2 r5; div3; div4s; mov mdl,r0; cmp r8,r0; blt wait; bra again",
        "ldi:20 3000,r5; again: addn 1,r8; wait: ld @r13,r0; mov r0,mdl; div0u r5;"
            + DIVIDE_32_STEPS
            + " mov mdl,r0; cmp r8,r0; bc wait; bra again"
      })
  void skipsTheUsualWaits(String program) {
    for (boolean timed : List.of(false, true)) {
      PollingBoard reference = board(EngineKind.INTERPRETER, program, timed);
      PollingBoard skipping = board(EngineKind.JIT, program, timed);
      assertAgree(reference, skipping, 300_000);
      long before = skipping.executed;
      assertAgree(reference, skipping, 1_000_003);
      assertThat(skipping.executed - before).as("instructions run one by one").isLessThan(70_000);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ldi:32 0x5000c,r1; wait: ld @r1,r0; bra wait", // The read has a side effect.
        "wait: ld @r12,r0; lduh @r11,r0; ldi:32 0x50020,r1; ld @r1,r0; bra wait", // It breaks a
        // rule.
        "wait: stb r0,@r11; addn 1,r0; bra wait",
        "ldi:32 0x9fa0c001,r1; ldi:32 0x100,r2; ldi:32 patch,r3; wait: eor r2,@r3; nop;"
            + " patch: nop; ldi:8 0,r1; addn r1,r8; bra wait"
      })
  void runsEveryIterationThatHasAnEffect(String program) {
    assertAgree(
        board(EngineKind.INTERPRETER, program, false),
        board(EngineKind.JIT, program, false),
        300_000);
  }

  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void agreesOnRandomLoopsUnderInterrupts(@ForAll long seed) {
    Random random = new Random(seed);
    String source = RandomWaitLoop.generate(random);
    int tickCycles = 2000 + random.nextInt(40_000);
    boolean timed = random.nextInt(4) == 0;
    PollingBoard reference = new PollingBoard(EngineKind.INTERPRETER, source, tickCycles, timed);
    PollingBoard skipping = new PollingBoard(EngineKind.JIT, source, tickCycles, timed);
    long limit = 100_000;
    for (int stop = 0; stop < 8; stop++) {
      limit += 1 + random.nextInt(60_000);
      assertAgree(reference, skipping, limit);
    }
  }

  @Test
  void aWatchdogIsLastFedAtTheRightTimeWhereverTheRunStops() {
    String program = "ldi:32 " + PollingBoard.FEED + ",r1; wait: st r0,@r1; bra:d wait; nop";
    PollingBoard reference = board(EngineKind.INTERPRETER, program, false);
    PollingBoard skipping = board(EngineKind.JIT, program, false);
    for (int stop = 0; stop < 12; stop++) {
      assertAgree(reference, skipping, 200_000 + 1001 * stop);
    }
  }

  @Test
  void aSnapshotInMidWaitGoesOnTheSameInAnyBoard() {
    PollingBoard reference = board(EngineKind.INTERPRETER, COUNTING_WAIT, true);
    PollingBoard skipping = board(EngineKind.JIT, COUNTING_WAIT, true);
    assertAgree(reference, skipping, 400_001);
    State saved = skipping.machine.save();
    assertAgree(reference, skipping, 900_000);

    PollingBoard fresh = board(EngineKind.JIT, COUNTING_WAIT, true);
    for (PollingBoard restored : List.of(skipping, fresh)) {
      restored.machine.restore(saved);
      assertAgree(reference, restored, 900_000);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {PollingBoard.STATUS, PollingBoard.VARIABLES, PollingBoard.VARIABLES + 8})
  void aWatchpointSetInMidWaitSeesEveryAccess(int address) {
    List<List<Long>> seen = new ArrayList<>();
    for (EngineKind engine : List.of(EngineKind.INTERPRETER, EngineKind.JIT)) {
      PollingBoard polling = board(engine, COUNTING_WAIT, false);
      polling.board.runTo(400_000);
      List<Long> times = new ArrayList<>();
      polling
          .machine
          .bus()
          .addWatch(
              new Bus.Watch(
                  address,
                  4,
                  true,
                  true,
                  (at, size, value, write) -> times.add(polling.board.cpu.cycles + value)));
      polling.board.runTo(500_000);
      seen.add(times);
    }
    assertThat(seen.get(1)).isNotEmpty().isEqualTo(seen.get(0));
  }

  @Test
  void aBreakpointSetInMidWaitIsAskedAtEveryIteration() {
    List<Long> arrivals = new ArrayList<>();
    for (EngineKind engine : List.of(EngineKind.INTERPRETER, EngineKind.JIT)) {
      PollingBoard polling = board(engine, COUNTING_WAIT, false);
      polling.board.runTo(400_000);
      long[] count = {0};
      polling.machine.probes().setBreakpoint(polling.board.address("poll"), () -> ++count[0] < 0);
      polling.board.runTo(500_000);
      arrivals.add(count[0]);
    }
    assertThat(arrivals.get(1)).isPositive().isEqualTo(arrivals.get(0));
  }

  @Test
  void coverageCountsTheSkippedIterations() {
    PollingBoard reference = board(EngineKind.INTERPRETER, COUNTING_WAIT, false);
    PollingBoard skipping = board(EngineKind.JIT, COUNTING_WAIT, false);
    ExecutionCounts expected = new ExecutionCounts();
    ExecutionCounts counts = new ExecutionCounts();
    reference.machine.probes().setCounts(expected);
    skipping.machine.probes().setCounts(counts);
    assertAgree(reference, skipping, 500_000);
    assertThat(counts.byAddress()).isEqualTo(expected.byAddress());
  }

  /** A tracer makes the reference run every iteration. */
  @ParameterizedTest
  @ValueSource(strings = {"idle: bra idle", "idle: bra:d idle; nop"})
  void coverageCountsASkippedIdleLoop(String program) {
    PollingBoard reference = board(EngineKind.INTERPRETER, program, false);
    PollingBoard skipping = board(EngineKind.JIT, program, false);
    ExecutionCounts expected = new ExecutionCounts();
    ExecutionCounts counts = new ExecutionCounts();
    reference.machine.probes().setTracer((pc, instruction) -> {});
    reference.machine.probes().setCounts(expected);
    skipping.machine.probes().setCounts(counts);

    assertAgree(reference, skipping, 100_001);

    assertThat(counts.byAddress()).isEqualTo(expected.byAddress());
  }

  private static PollingBoard board(EngineKind engine, String program, boolean timed) {
    return new PollingBoard(engine, program + HANDLER, TICK_CYCLES, timed);
  }

  private static void assertAgree(PollingBoard reference, PollingBoard other, long instructions) {
    Stop expected = reference.board.runTo(instructions);
    assertThat(expected.reason()).isEqualTo(Stop.Reason.INSTRUCTION_LIMIT);
    assertThat(other.board.runTo(instructions)).isEqualTo(expected);
    assertThat(other.machine.save().differences(reference.machine.save())).isEmpty();
    assertThat(other.machine.rules().counts()).isEqualTo(reference.machine.rules().counts());
  }
}
