package org.frsim.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.frsim.core.EngineKind;
import org.frsim.core.port.LiveQueue;
import org.frsim.core.state.State;
import org.junit.jupiter.api.Test;

class ReverseStepTest {
  @Property(tries = 40, seed = "16")
  void undoingStepsOfAnyKindFindsTheStateBeforeEach(@ForAll EngineKind engine, @ForAll long seed) {
    Rig rig = new Rig(engine);
    Debugger debugger = rig.debugger();
    Random random = new Random(seed);
    debugger.go(StepKind.INSTRUCTION, 4 + random.nextInt(500));
    debugger.breakpoints().add("", List.of(rig.at("store")));
    List<State> before = new ArrayList<>();
    for (int step = 0; step < 12; step++) {
      before.add(rig.machine.save());
      debugger.go(
          random.nextBoolean() ? StepKind.INSTRUCTION : StepKind.INSTRUCTION_OVER,
          1 + random.nextInt(3));
    }
    for (int step = before.size() - 1; step >= 0; step--) {
      debugger.undoStep(StepKind.INSTRUCTION);
      assertThat(rig.machine.save().differences(before.get(step))).as("step %d", step).isEmpty();
    }
  }

  @Property(tries = 40, seed = "6")
  void everyStepBackFindsTheStateSeenOnTheWayAndSoDoesGoingForwardsAgain(
      @ForAll EngineKind engine,
      @ForAll boolean intoInterrupts,
      @ForAll @IntRange(max = 3000) int lead,
      @ForAll @IntRange(min = 1, max = 40) int steps,
      @ForAll long seed) {
    Rig rig = new Rig(engine);
    Debugger debugger = rig.debugger();
    debugger.go(StepKind.INSTRUCTION, lead);
    debugger.setStepIntoInterrupts(intoInterrupts);
    LiveQueue keyboard = rig.input.connectQueue(steps);
    Random random = new Random(seed);
    List<State> seen = new ArrayList<>(List.of(rig.machine.save()));
    for (int step = 0; step < steps; step++) {
      if (random.nextInt(4) == 0) {
        keyboard.offer(new byte[] {(byte) random.nextInt()});
      }
      debugger.go(StepKind.INSTRUCTION);
      seen.add(rig.machine.save());
    }
    int sent = rig.output.size();

    for (int step = steps - 1; step >= 0; step--) {
      debugger.goBack(StepKind.INSTRUCTION);
      assertThat(rig.machine.save().differences(seen.get(step))).as("back to %d", step).isEmpty();
    }
    debugger.go(StepKind.INSTRUCTION, steps);
    assertThat(rig.machine.save().differences(seen.get(steps))).isEmpty();
    assertThat(rig.output.size()).isEqualTo(sent);
    assertThat(debugger.history().present()).isNull();
  }

  @Property(tries = 60, seed = "6")
  void fromABreakpointNStepsBackAndNForwardEndThere(
      @ForAll @IntRange(min = 20, max = 200) int count,
      @ForAll @IntRange(min = 1, max = 200) int steps) {
    Rig rig = new Rig(EngineKind.JIT);
    Debugger debugger = rig.debugger();
    Breakpoint breakpoint = debugger.breakpoints().add("", List.of(rig.at("store")));
    breakpoint.ignore(count);
    debugger.go(StepKind.CONTINUE);
    debugger.breakpoints().removeAll();
    State there = rig.machine.save();

    debugger.goBack(StepKind.INSTRUCTION, steps);
    debugger.go(StepKind.INSTRUCTION, steps);
    assertThat(rig.machine.save().differences(there)).isEmpty();
  }

  @Test
  void outputIsSentOnceHoweverOftenAStretchRuns() {
    Rig straight = new Rig(EngineKind.INTERPRETER);
    straight.debugger().go(StepKind.INSTRUCTION, 3000);
    Rig rig = new Rig(EngineKind.JIT);
    Debugger debugger = rig.debugger();
    for (int round = 0; round < 3; round++) {
      debugger.go(StepKind.INSTRUCTION, 1700);
      debugger.goBack(StepKind.INSTRUCTION, 700);
    }
    assertThat(rig.output.size()).isGreaterThan(straight.output.size());
    straight.machine.run(Long.MAX_VALUE, debugger.history().present().instructions());
    assertThat(rig.output.toByteArray()).isEqualTo(straight.output.toByteArray());
  }
}
