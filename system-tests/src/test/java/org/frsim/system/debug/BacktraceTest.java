package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.frsim.api.Board;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.Unwinder;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Symbols;
import org.frsim.system.ethernet.TestFirmware;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * At every instruction, the backtrace must be the calls and interrupts that were seen to happen.
 */
class BacktraceTest {
  @ParameterizedTest
  @CsvSource({"-O0, true", "-O2, true", "-Os, true", "-O0, false", "-O2, false"})
  void ofACompiledProgram(String level, boolean withSymbols, @TempDir Path directory) {
    try (Board board = Board.builder().image(Shapes.hosted(directory, level)).build()) {
      EmulatedBoard target = SimulatedBoard.unwrap(board);
      Symbols symbols = target.program().symbols();
      int end = symbols.named("printf").orElseThrow().address();
      int start = symbols.named("main").orElseThrow().address();
      // With symbols this goes on through newlib's printf and exit.
      int checked =
          check(
              target.machine(),
              withSymbols ? symbols : Symbols.NONE,
              start,
              withSymbols ? -1 : end);
      assertThat(checked).isGreaterThan(300);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ofFirmwareUnderInterrupts(boolean stripped) {
    try (Board board = Board.builder().image(TestFirmware.busy()).build()) {
      EmulatedBoard target = SimulatedBoard.unwrap(board);
      Symbols symbols = target.program().symbols();
      Program bytes =
          new Program(
              target.program().segments().stream()
                  .map(each -> Image.raw("bytes", each.bytes(), each.address()))
                  .toList());
      assertThat(
              check(
                  target.machine(),
                  stripped ? CodeMap.symbolsOf(bytes) : symbols,
                  symbols.named("main").orElseThrow().address(),
                  -1))
          .isGreaterThan(50_000);
    }
  }

  private static int check(Machine machine, Symbols symbols, int from, int to) {
    Cpu cpu = machine.cpu();
    ShadowStack shadow = new ShadowStack(cpu);
    machine.probes().setTracer(shadow);
    Unwinder unwinder = new Unwinder(machine, symbols);
    int checked = 0;
    while (cpu.pc != to && checked < 80_000) {
      if (checked > 0 || cpu.pc == from) {
        List<Integer> found = unwinder.frames(100).stream().skip(1).map(CallFrame::pc).toList();
        if (!found.equals(List.copyOf(shadow.returns))) {
          assertThat(found).as("at %s", Hex.word(cpu.pc)).isEqualTo(List.copyOf(shadow.returns));
        }
        checked++;
      }
      if (machine.run(Long.MAX_VALUE, cpu.instructions + 1).reason()
          != Stop.Reason.INSTRUCTION_LIMIT) {
        break;
      }
    }
    return checked;
  }

  private static final class ShadowStack implements Probes.Tracer {
    final Deque<Integer> returns = new ArrayDeque<>();
    private final Cpu cpu;
    private Runnable afterSlot = () -> {};

    ShadowStack(Cpu cpu) {
      this.cpu = cpu;
    }

    @Override
    public void executed(int pc, Instruction in) {
      if (in.mnemonic().startsWith("call")) {
        afterSlot = () -> returns.push(pc + (in.isDelayed ? 4 : 2));
      } else if (in.mnemonic().startsWith("ret")) {
        afterSlot = returns::pop;
      }
      if (!cpu.inDelaySlot) {
        afterSlot.run();
        afterSlot = () -> {};
      }
    }

    @Override
    public void enteredHandler(int vector, int returnAddress) {
      returns.push(returnAddress);
    }
  }
}
