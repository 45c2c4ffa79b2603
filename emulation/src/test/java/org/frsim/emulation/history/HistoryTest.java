package org.frsim.emulation.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.state.State;
import org.frsim.debug.Rig;
import org.frsim.debug.history.History;
import org.frsim.debug.history.Moment;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private final Rig rig = new Rig(EngineKind.JIT);
  private final Machine machine = rig.machine;

  @Test
  void checkpointsStayWithinTheirBudgetAndEveryMomentStaysInReach() {
    long budget = 200_000;
    EmulationHistory whole =
        rig.emulation().startHistory(new HistoryBudget(1000, budget, 1 << 20, 0, 0));
    History history = whole.of(0);
    Map<Moment, State> seen = new LinkedHashMap<>();
    for (int round = 1; round <= 300; round++) {
      machine.run(Long.MAX_VALUE, 1000L * round);
      if (round % 50 == 1) {
        seen.put(history.now(), machine.save());
      }
      rig.input.deliver(new byte[] {(byte) round});
      assertThat(whole.bytes()).isLessThan(budget + round * 100L);
    }
    seen.forEach(
        (moment, state) -> {
          history.seek(moment);
          assertThat(machine.save().differences(state)).isEmpty();
        });
  }

  @Test
  void muchInputMakesItForgetItsBeginningAfterAWarning() {
    EmulationHistory whole =
        rig.emulation().startHistory(HistoryBudget.CRASH_ONLY.withInputBytes(50_000));
    History history = whole.of(0);
    List<Long> beginningWhenWarned = new ArrayList<>();
    whole.beforeForgetting(() -> beginningWhenWarned.add(history.beginning().tick()));
    for (int round = 1; round <= 500; round++) {
      rig.input.deliver(new byte[1000]);
      machine.run(Long.MAX_VALUE, 100L * round);
      assertThat(whole.inputs(0)).hasSizeLessThan(52);
    }
    assertThat(beginningWhenWarned).containsExactly(0L);

    Moment end = history.now();
    State state = machine.save();
    history.seekTick(0);
    assertThat(history.now().tick()).isPositive();
    history.seek(end);
    assertThat(machine.save().differences(state)).isEmpty();
  }

  @Test
  void theHostIsAskedOnce() {
    EmulationHistory whole = rig.emulation().startHistory(HistoryBudget.DEBUGGING);
    History history = whole.of(0);
    List<Integer> answers = new ArrayList<>();
    int[] asked = {0};

    machine
        .probes()
        .setBreakpoint(
            rig.at("sent"),
            () -> !answers.add((int) machine.ports().ask(() -> new byte[] {(byte) ++asked[0]})[0]));
    machine.run(Long.MAX_VALUE, 50);
    Moment end = history.now();
    history.seekTick(0);
    history.seek(end);
    assertThat(answers).containsExactly(1, 2, 1, 2);
  }

  @Test
  void aDebuggersCheckpointsStopGrowingAt96MiB() {
    EmulationHistory whole = rig.emulation().startHistory(HistoryBudget.DEBUGGING);
    History history = whole.of(0);
    for (int round = 1; round <= 150; round++) {
      for (int page = Rig.STACK; page < 0xF0000; page += 1024) {
        machine.bus().poke(page, 4, round);
      }
      machine.run(Long.MAX_VALUE, 10L * round);
      history.checkpoint();
    }
    assertThat(whole.bytes()).isBetween(95L << 20, 96L << 20);
    assertThat(history.beginning().tick()).isZero();
  }

  @Test
  void aDebuggersInputIsForgottenPast64MiB() {
    EmulationHistory whole = rig.emulation().startHistory(HistoryBudget.DEBUGGING);
    History history = whole.of(0);
    for (int round = 1; round <= 70; round++) {
      rig.input.deliver(new byte[1 << 20]);
      machine.run(Long.MAX_VALUE, 100L * round);
      assertThat(history.beginning().tick() > 0).as("after %d MiB", round).isEqualTo(round >= 64);
    }
  }
}
