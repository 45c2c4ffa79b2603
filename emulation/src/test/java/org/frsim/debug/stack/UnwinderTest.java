package org.frsim.debug.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.debug.SmallKernels;
import org.frsim.debug.code.CodeMap;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class UnwinderTest {
  private static final int ORIGIN = 0x1000;

  private final Machine machine = new Machine(1_000_000, 1, EngineKind.INTERPRETER);
  private Assembler.Program code = Assembler.assemble(ORIGIN, "");

  static List<SmallKernels> kernels() {
    return SmallKernels.ALL;
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void reachesATasksFirstFunctionFromEveryInstructionOfAStrippedKernel(SmallKernels kind) {
    SmallKernels.Running kernel = kind.start(EngineKind.INTERPRETER);
    Unwinder unwinder = new Unwinder(kernel.machine, CodeMap.symbolsOf(kernel.program));
    for (int step = 0; step < 1000; step++, kernel.run(1)) {
      String names =
          unwinder.frames(20).stream()
              .map(frame -> (frame.wasInterrupted() ? "!" : "") + kernel.functionAt(frame.site()))
              .collect(Collectors.joining(" "));
      assertThat(names)
          .as("after %d instructions", step)
          .matches(
              "((pick )?(handler|(switch )?shared) !)?(work (main|alpha|deeper beta)|alpha|beta)"
                  + "|main|deeper beta|switch");
      if (names.equals("switch")) {
        // A task that has yet to start has made no call.
        assertThat(unwinder.resumedBy(CallFrame.of(kernel.machine.cpu())).orElseThrow().pc())
            .isIn(kernel.at("alpha"), kernel.at("beta"));
      }
    }
  }

  @Test
  void findsTheCallerOfAFunctionThatNeverReturnsAtEachInstructionWithNoSymbols() {
    load(
        """
        ldi:20 0x8000,r15; ldi:32 forever,r12; call @r12
        back: bra back; .word 0
        forever: st r8,@-r15; st rp,@-r15; enter 4
        spin: st r0,@r1; bra spin
        other: ret
        """);
    machine.run(Long.MAX_VALUE, 3);
    for (int count = 4; count < 10; count++) {
      assertThat(callers(Symbols.NONE)).containsExactly(code.address("back"));
      machine.run(Long.MAX_VALUE, count);
    }
  }

  @Test
  void doesNotTakeAStaleReturnAddressForACaller() {
    load(
        """
        start: ldi:20 0x8000,r15; call setUp; ldi:32 idle,r0; jmp @r0
        setUp: ret
        idle: bra idle
        end: nop
        """);
    machine.run(Long.MAX_VALUE, 6);
    assertThat(machine.cpu().pc).isEqualTo(code.address("idle"));
    assertThat(callers(Symbols.NONE)).isEmpty();
    assertThat(backtrace(functions("start", "setUp", "idle", "end")).end())
        .isEqualTo(Backtrace.End.NOT_CALLED);
  }

  @Test
  void doesNotReturnThroughTheFunctionAfterACallThatNeverReturns() {
    load(
        """
        ldi:20 0x8000,r15; call first
        back: bra back
        first: st rp,@-r15; addsp -8; call fail
        second: st rp,@-r15; ld @r15+,rp; ret
        fail: bra fail
        """);
    machine.run(Long.MAX_VALUE, 6);
    assertThat(callers(Symbols.NONE)).containsExactly(code.address("second"), code.address("back"));
  }

  @Test
  void stopsAtAnOverwrittenReturnAddress() {
    load(
        """
        start: ldi:20 0x8000,r15; call victim; bra start
        victim: st rp,@-r15; ldi:32 0x41414141,r0; ldi:20 0x7ffc,r1; st r0,@r1; ld @r15+,rp; ret
        end: nop
        """);
    machine.run(Long.MAX_VALUE, 6);
    Backtrace backtrace = backtrace(functions("start", "victim", "end"));
    assertThat(backtrace.frames()).hasSize(1);
    assertThat(backtrace.end()).isEqualTo(Backtrace.End.NOT_CALLED);
  }

  private void load(String source) {
    code = Assembler.assemble(ORIGIN, source);
    Memory ram = machine.bus().newMemory("ram", 1 << 20);
    ram.writeBytes(ORIGIN, code.bytes());
    machine.bus().map(List.of(Window.ram(0, 1 << 20, ram)));
    machine.cpu().set(Reg.PC, ORIGIN);
  }

  /** Each label but the last starts a function. */
  private Symbols functions(String... labels) {
    List<Symbol> symbols = new ArrayList<>();
    for (int i = 0; i + 1 < labels.length; i++) {
      int start = code.address(labels[i]);
      int size = code.address(labels[i + 1]) - start;
      symbols.add(new Symbol(labels[i], start, size, Symbol.Kind.FUNCTION, true));
    }
    return new Symbols(symbols);
  }

  private Backtrace backtrace(Symbols symbols) {
    return new Unwinder(machine, symbols).backtrace(CallFrame.of(machine.cpu()), 10);
  }

  private List<Integer> callers(Symbols symbols) {
    return backtrace(symbols).frames().stream().skip(1).map(CallFrame::pc).toList();
  }
}
