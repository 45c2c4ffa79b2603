package org.frsim.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.frsim.core.EngineKind;
import org.frsim.core.Hex;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.core.state.State;
import org.frsim.debug.history.Edit;
import org.frsim.debug.report.CrashReport;
import org.junit.jupiter.api.Test;

class DebuggerTest {
  private final Rig rig = new Rig(EngineKind.EAGER);
  private final Debugger debugger = rig.debugger();
  private final Breakpoints breakpoints = debugger.breakpoints();
  private final Cpu cpu = rig.machine.cpu();

  @Test
  void aBreakpointLeavesMemoryAloneAndWaitsForItsCondition() {
    State before = rig.machine.save();
    breakpoints.setCondition(breakAt("store"), "$r4 == 700");
    assertThat(rig.machine.save().differences(before)).isEmpty();

    assertThat(debugger.go(StepKind.CONTINUE).kind()).isEqualTo(Halt.Kind.BREAKPOINT);
    assertThat(cpu.pc).isEqualTo(rig.at("store"));
    assertThat(rig.word(Rig.COUNTER)).isEqualTo(699);
  }

  @Test
  void aConditionThatFailsStopsAndSaysWhy() {
    breakpoints.setCondition(breakAt("store"), "$r4 = 1");
    assertThat(debugger.go(StepKind.CONTINUE).note()).contains("assignment is not allowed");
  }

  @Test
  void ignoredHitsAreCounted() {
    Breakpoint breakpoint = breakAt("stored");
    breakpoint.ignore(4);
    debugger.go(StepKind.CONTINUE);
    assertThat(rig.word(Rig.COUNTER)).isEqualTo(5);
    assertThat(breakpoint.hits()).isEqualTo(5);
  }

  @Test
  void stepsPassOverInterruptsUnlessAsked() {
    assertThat(placesVisited()).doesNotContain(rig.at("handler"), rig.at("tick"));
    assertThat(rig.word(Rig.TICKS)).isPositive();
    debugger.setStepIntoInterrupts(true);
    assertThat(placesVisited()).contains(rig.at("handler"), rig.at("tick"));
  }

  @Test
  void aStepStillStopsAtABreakpointInAHandler() {
    breakAt("tick");
    assertThat(debugger.go(StepKind.INSTRUCTION, 1000).kind()).isEqualTo(Halt.Kind.BREAKPOINT);
    assertThat(cpu.pc).isEqualTo(rig.at("tick"));
  }

  @Test
  void stepsOverAndOutOfCallsBothWays() {
    debugger.go(StepKind.INSTRUCTION, 3);
    debugger.go(StepKind.INSTRUCTION_OVER);
    assertThat(cpu.pc).isEqualTo(rig.at("sent"));
    debugger.goBack(StepKind.INSTRUCTION_OVER);
    assertThat(cpu.pc).isEqualTo(rig.at("again"));

    breakAt("store").makeTemporary();
    debugger.go(StepKind.CONTINUE);
    debugger.go(StepKind.OUT);
    assertThat(cpu.pc).isEqualTo(rig.at("back"));
    debugger.goBack(StepKind.OUT);
    assertThat(cpu.pc).isEqualTo(rig.at("again"));
  }

  @Test
  void aBacktraceGoesThroughInterruptsWithNoSymbols() {
    breakAt("tick");
    for (int hits = 0; hits < 100; hits++) {
      debugger.go(StepKind.CONTINUE);
      int interrupted = rig.word(cpu.get(Reg.SP) + 8);
      List<Integer> expected = new ArrayList<>(List.of(rig.at("tick"), interrupted));
      if (interrupted >= rig.at("inner")) {
        expected.add(rig.at("back"));
      }
      if (interrupted >= rig.at("outer")) {
        expected.add(rig.at("sent"));
      }
      List<StackFrame> stack = debugger.inspector().stack(10);
      assertThat(stack).map(StackFrame::pc).isEqualTo(expected);
      assertThat(stack.get(1).wasInterrupted()).isTrue();
    }
  }

  @Test
  void aWatchpointStopsAfterTheWriteAndBackwardsBeforeIt() {
    debugger.go(StepKind.INSTRUCTION, 500);
    int count = rig.word(Rig.COUNTER);
    breakpoints.watch("", Breakpoint.Kind.CHANGE, Rig.COUNTER, 4);

    assertThat(debugger.go(StepKind.CONTINUE).access().pc()).isEqualTo(rig.at("store"));
    assertThat(cpu.pc).isEqualTo(rig.at("stored"));
    assertThat(rig.word(Rig.COUNTER)).isEqualTo(count + 1);
    for (int expected = count; expected >= 0; expected--) {
      assertThat(debugger.goBack(StepKind.CONTINUE).kind()).isEqualTo(Halt.Kind.WATCHPOINT);
      assertThat(cpu.pc).isEqualTo(rig.at("store"));
      assertThat(rig.word(Rig.COUNTER)).isEqualTo(expected);
    }
    assertThat(debugger.goBack(StepKind.CONTINUE).kind()).isEqualTo(Halt.Kind.HISTORY_BEGINS);
    assertThat(cpu.instructions).isZero();
  }

  @Test
  void aWatchpointCatchesDmaBothWays() {
    breakpoints.watch("", Breakpoint.Kind.WRITE, Rig.DMA_TARGET + 3, 1);
    WatchedAccess access = debugger.go(StepKind.CONTINUE).access();
    assertThat(access.byDma()).isTrue();
    assertThat(access.tick()).isEqualTo(Rig.DMA_TICK);
    assertThat(rig.word(Rig.DMA_TARGET)).isEqualTo(0xD1A);

    debugger.go(StepKind.INSTRUCTION, 300);
    assertThat(debugger.goBack(StepKind.CONTINUE).access().byDma()).isTrue();
    assertThat(rig.word(Rig.DMA_TARGET)).isZero();
    assertThat(debugger.goBack(StepKind.CONTINUE).kind()).isEqualTo(Halt.Kind.HISTORY_BEGINS);
  }

  @Test
  void aReadWatchpointIgnoresWrites() {
    breakpoints.watch("", Breakpoint.Kind.READ, Rig.COUNTER, 4);
    for (int hit = 0; hit < 3; hit++) {
      assertThat(debugger.go(StepKind.CONTINUE).access().write()).isFalse();
      assertThat(rig.word(Rig.COUNTER)).isEqualTo(hit);
    }
  }

  @Test
  void historyReplaysAnEditAndAnEditInThePastReplacesTheFuture() {
    debugger.go(StepKind.INSTRUCTION, 100);
    debugger.execute("*(int *) 0x9000 = 42", debugger.inspector().top());
    debugger.go(StepKind.INSTRUCTION, 100);
    debugger.goBack(StepKind.INSTRUCTION, 150);
    assertThat(rig.word(0x9000)).isZero();
    debugger.go(StepKind.INSTRUCTION, 100);
    assertThat(rig.word(0x9000)).isEqualTo(42);

    debugger.goBack(StepKind.INSTRUCTION, 100);
    debugger.edit(Edit.register(10, 7));
    debugger.go(StepKind.INSTRUCTION, 200);
    assertThat(rig.word(0x9000)).isZero();
    assertThat(cpu.get(10)).isEqualTo(7);
  }

  @Test
  void anotherThreadCanLookAtARunningBoardAndHaltIt() {
    CompletableFuture<Boolean> seen =
        CompletableFuture.supplyAsync(() -> debugger.inbox().submit(debugger::isRunning).join());
    var unused = seen.thenRun(debugger::interrupt);
    assertThat(debugger.go(StepKind.CONTINUE).kind()).isEqualTo(Halt.Kind.INTERRUPTED);
    assertThat(seen.join()).isTrue();
  }

  @Test
  void aCrashReportTellsTheWayThereAndChangesNothing() {
    breakAt("store").makeTemporary();
    debugger.go(StepKind.CONTINUE);
    debugger.edit(Edit.register(Reg.RP, 0x700000));
    assertThat(debugger.go(StepKind.CONTINUE).kind()).isEqualTo(Halt.Kind.FAILED);
    State crashed = rig.machine.save();

    List<String> report = CrashReport.of(debugger.inspector(), debugger.history());
    assertThat(report.subList(report.size() - 3, report.size()))
        .containsExactly(
            "  " + Hex.word(rig.at("handler") - 2) + " -> 0x00700000  ret",
            "  " + Hex.word(rig.at("back") - 4) + " -> " + Hex.word(rig.at("inner")) + "  call:d",
            "  " + Hex.word(rig.at("again")) + " -> " + Hex.word(rig.at("outer")) + "  call");
    assertThat(rig.machine.save().differences(crashed)).isEmpty();
  }

  private Breakpoint breakAt(String label) {
    return breakpoints.add(label, List.of(rig.at(label)));
  }

  private Set<Integer> placesVisited() {
    Set<Integer> places = new HashSet<>();
    for (int step = 0; step < 300; step++) {
      debugger.go(StepKind.INSTRUCTION);
      places.add(cpu.pc);
    }
    return places;
  }
}
