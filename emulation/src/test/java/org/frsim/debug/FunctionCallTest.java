package org.frsim.debug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.frsim.core.EngineKind;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.core.state.State;
import org.frsim.debug.history.Edit;
import org.frsim.debug.history.Moment;
import org.junit.jupiter.api.Test;

/** Calls that the debugger makes, and their place in the history. */
class FunctionCallTest {
  private static final int SPARE_CODE = 0x3000;

  @Property(tries = 60, seed = "1")
  void aCallAtAnyInstructionRestoresTheRegistersAndStepsPassItBothWays(
      @ForAll @IntRange(min = 4, max = 90) int before, @ForAll EngineKind engine) {
    Rig rig = new Rig(engine);
    Debugger debugger = rig.debugger();
    List<List<Integer>> visited = new ArrayList<>();
    debugger.go(StepKind.INSTRUCTION, before - 1);
    for (int step = 0; step < 8; step++) {
      visited.add(registers(rig));
      if (step == 3) {
        int counter = rig.word(Rig.COUNTER);
        assertThat(call(debugger, rig.at("outer") + "() + " + rig.at("inner") + "(5)"))
            .isEqualTo(2 * counter + 7);
        assertThat(registers(rig)).isEqualTo(visited.get(step));
      }
      debugger.go(StepKind.INSTRUCTION);
    }
    Moment end = debugger.history().now();
    State atEnd = rig.machine.save();

    for (int step = 7; step >= 0; step--) {
      debugger.goBack(StepKind.INSTRUCTION);
      assertThat(registers(rig)).as("back to step %d", step).isEqualTo(visited.get(step));
    }
    for (int step = 0; step < 8; step++) {
      assertThat(registers(rig)).as("on to step %d", step).isEqualTo(visited.get(step));
      debugger.go(StepKind.INSTRUCTION);
    }
    assertThat(rig.machine.save().differences(atEnd)).isEmpty();
    debugger.goBack(StepKind.CONTINUE);
    debugger.history().seek(end);
    assertThat(rig.machine.save().differences(atEnd)).isEmpty();
  }

  @Property(tries = 10, seed = "1")
  void aCallThatNeverReturnsLeavesNoTrace(@ForAll EngineKind engine, @ForAll boolean crashes) {
    Rig rig = new Rig(engine);
    Debugger debugger = rig.debugger();
    String ending = crashes ? "ldi:32 0x70000000,r1; jmp @r1" : "bra loop";
    byte[] code =
        Assembler.assemble(SPARE_CODE, "loop: ldi:20 0x9000,r1; st r1,@r1; " + ending).bytes();
    debugger.go(StepKind.INSTRUCTION, 20);
    debugger.edit(Edit.memory(SPARE_CODE, code));
    debugger.setCallTimeout(Duration.ofMillis(10));
    State before = rig.machine.save();
    Moment start = debugger.history().now();

    assertThatThrownBy(() -> call(debugger, SPARE_CODE + "(1, 2, 3, 4, 5)"))
        .hasMessageContaining(crashes ? "failed at 0x70000000" : "timed out")
        .hasMessageEndingWith("The call has been undone.");
    assertThat(rig.machine.save().differences(before)).isEmpty();
    assertThat(debugger.history().now()).isEqualTo(start);
    assertThat(debugger.history().present()).isNull();
  }

  @Test
  void aCallThatStoppedAtABreakpointEndsWhenItReturnsEvenAfterAChangeInItsPast() {
    Rig rig = new Rig(EngineKind.EAGER);
    Debugger debugger = rig.debugger();
    debugger.go(StepKind.INSTRUCTION, 3);
    List<Integer> before = registers(rig);
    debugger.breakpoints().add("", List.of(rig.at("store")));
    List<Halt> stops = new ArrayList<>();
    assertThatThrownBy(
            () -> debugger.execute(rig.at("outer") + "()", debugger.inspector().top(), stops::add))
        .hasMessageContaining("will be abandoned");
    assertThat(stops).extracting(Halt::kind).containsExactly(Halt.Kind.BREAKPOINT);
    assertThat(debugger.go(StepKind.CONTINUE).kind()).isEqualTo(Halt.Kind.ARRIVED);
    assertThat(registers(rig)).isEqualTo(before);

    debugger.goBack(StepKind.CONTINUE);
    call(debugger, "$r4 = 50");
    debugger.go(StepKind.CONTINUE);
    assertThat(registers(rig)).isEqualTo(before);
    assertThat(rig.word(Rig.COUNTER)).isEqualTo(50);
  }

  @Test
  void onlyAnExpressionThatMayChangeTheBoardCalls() {
    Rig rig = new Rig(EngineKind.JIT);
    Debugger debugger = rig.debugger();
    debugger.go(StepKind.INSTRUCTION, 3);
    String outer = rig.at("outer") + "()";
    Breakpoint breakpoint = debugger.breakpoints().add("", List.of(rig.at("store")));
    assertThat(call(debugger, "sizeof " + outer + " + (0 && " + outer + ")")).isEqualTo(4);
    assertThatThrownBy(() -> debugger.inspector().evaluate(outer, debugger.inspector().top()))
        .hasMessageContaining("not allowed here");
    assertThatThrownBy(() -> debugger.breakpoints().setCondition(breakpoint, outer))
        .hasMessageContaining("cannot call");
    assertThat(rig.machine.cpu().instructions).isEqualTo(3);
  }

  private static long call(Debugger debugger, String expression) {
    return debugger.execute(expression, debugger.inspector().top()).asLong();
  }

  private static List<Integer> registers(Rig rig) {
    Cpu cpu = rig.machine.cpu();
    List<Integer> values =
        new ArrayList<>(IntStream.range(0, Reg.COUNT).mapToObj(cpu::get).toList());
    values.add(cpu.inDelaySlot ? cpu.pcAfterDelaySlot() : -1);
    return values;
  }
}
