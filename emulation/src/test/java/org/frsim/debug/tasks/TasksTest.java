package org.frsim.debug.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.debug.Debugger;
import org.frsim.debug.SmallKernels;
import org.frsim.debug.history.Edit;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TasksTest {
  static List<SmallKernels> kernels() {
    return SmallKernels.ALL;
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void findsEachTaskAndItsStackWithNoSymbols(SmallKernels kind) {
    SmallKernels.Running kernel = kind.start(EngineKind.EAGER);
    Debugger debugger = kernel.debugger();
    kernel.run(20_000);
    while (kernel.machine.cpu().pc != kernel.at("mainLoop")) {
      kernel.run(1);
    }

    List<Task> tasks = debugger.tasks().list();
    assertThat(tasks)
        .extracting(task -> task.number() + " " + task.name() + " " + task.state())
        .containsExactly(
            "1 main running",
            "2 " + kernel.found("alpha") + " switched out",
            "3 " + kernel.found("beta") + " switched out");
    assertThat(debugger.inspector().stack(tasks.get(2), 10))
        .extracting(frame -> kernel.functionAt(frame.activation().site()))
        .endsWith("work", "deeper", "beta");
    List<TaskSwitch> switches = debugger.tasks().switches(3);
    assertThat(switches)
        .extracting(each -> each.from() + ">" + each.to())
        .containsExactly("1>2", "2>3", "3>1");
    assertThat(switches).extracting(TaskSwitch::nanos).isSorted().doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void seesTheSameSwitchesOnEachEngine(SmallKernels kind) {
    List<List<TaskSwitch>> seen = new ArrayList<>();
    for (EngineKind engine : EngineKind.values()) {
      SmallKernels.Running kernel = kind.start(engine);
      Tasks tasks = Tasks.of(kernel.machine, kernel.program);
      kernel.run(50_000);
      seen.add(tasks.switches(10_000));
    }
    assertThat(seen.get(0)).hasSizeGreaterThan(500);
    assertThat(seen).allMatch(seen.get(0)::equals);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void findsTasksThatWereAlreadyRunning(SmallKernels kind) {
    for (int start = 1000; start < 1200; start += 10) {
      SmallKernels.Running kernel = kind.start(EngineKind.INTERPRETER);
      kernel.run(start);
      Tasks tasks = Tasks.of(kernel.machine, kernel.program);
      kernel.run(1000);
      assertThat(tasks.list()).extracting(Task::number).containsExactly(1, 2, 3);
    }
  }

  @Test
  void followsTheMachineIntoItsPastAndAnotherFuture() {
    SmallKernels.Running kernel = SmallKernels.USER_STACK.start(EngineKind.EAGER);
    Debugger debugger = kernel.debugger();
    Tasks tasks = debugger.tasks();
    kernel.run(1000);
    long first = tasks.switches(1000).get(0).instructions();

    debugger.history().seekInstruction(first);
    assertThat(tasks.list()).hasSize(1);
    debugger.history().seekInstruction(first + 1);
    assertThat(tasks.list()).extracting(Task::running).containsExactly(false, true);

    debugger.history().seekInstruction(4);
    // A loop on itself, in place of the trap.
    debugger.edit(Edit.memory(kernel.at("resumed") - 2, new byte[] {(byte) 0xE0, (byte) 0xFF}));
    kernel.run(1000);
    assertThat(tasks.list()).hasSize(1);
    assertThat(tasks.switches(10)).isEmpty();
  }

  @Test
  void forgetsTheTasksAtAReset() {
    SmallKernels.Running kernel = SmallKernels.SYSTEM_STACK.start(EngineKind.EAGER);
    Tasks tasks = Tasks.of(kernel.machine, kernel.program);
    kernel.run(1000);
    assertThat(tasks.list()).hasSize(3);
    kernel.machine.reset(Reset.PIN);
    kernel.run(2);
    assertThat(tasks.list()).extracting(Task::name).containsExactly("main");
  }

  @Test
  void takesNeitherLongjmpNorAllocaForASwitch() {
    Machine machine = new Machine(1_000_000, 1, EngineKind.EAGER);
    byte[] code =
        Assembler.assemble(
                0x1000,
                """
                ldi:20 0x8000,r15; call outer
                outer: st rp,@-r15; addsp -16; mov r15,r8
                again: call inner; bra again
                inner: st rp,@-r15; enter 4; mov r15,r1; ldi:8 200,r2; sub r2,r1; mov r1,r15; sub r4,r15
                  call leap; leave; ld @r15+,rp; ret
                leap: ldi:8 0,r14; mov r8,r15; ldi:32 again,r0; mov r0,rp; ret
                """)
            .bytes();
    Memory ram = machine.bus().newMemory("ram", 1 << 20);
    ram.writeBytes(0x1000, code);
    machine.bus().map(List.of(Window.ram(0, 1 << 20, ram)));
    machine.cpu().set(Reg.PC, 0x1000);
    Tasks tasks = Tasks.of(machine, new Program(List.of(Image.raw("code", code, 0x1000))));
    machine.run(Long.MAX_VALUE, 500);
    assertThat(tasks.switches(10)).isEmpty();
  }
}
