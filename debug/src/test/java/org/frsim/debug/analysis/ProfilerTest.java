package org.frsim.debug.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.images.Program;
import org.junit.jupiter.api.Test;

class ProfilerTest {
  /**
   * By Appendix E, a call of short costs 1 + 10 * 3 - 1 + 2 cycles, and of long 1 + 100 * 3 - 1 +
   * 2.
   */
  private static final String CODE =
      """
      main: ldi:20 0x8000,r15; ldi:20 300,r8
      again: call short; call long; add2 -1,r8; bne again
      stop: bra stop
      short: ldi:8 10,r1
      shortLoop: add2 -1,r1; bne shortLoop; ret
      long: ldi:8 100,r1
      longLoop: add2 -1,r1; bne longLoop; ret
      end: nop
      """;

  @Test
  void anIntervalOfOneCycleIsExact() {
    List<Long> weights = weights(profile(EngineKind.INTERPRETER, 1));
    assertThat(weights.subList(1, 3)).containsExactly(300L * 32, 300L * 302);
  }

  @Test
  void samplesAddUpToTheRunAndAreTheSameOnEachEngine() {
    TestBoard board = profile(EngineKind.EAGER, Profiler.ADAPTIVE);
    assertThat(board.output).isEqualTo(profile(EngineKind.INTERPRETER, Profiler.ADAPTIVE).output);
    List<Long> weights = weights(board);
    assertThat(weights.stream().mapToLong(Long::longValue).sum())
        .isEqualTo(board.machine.cpu().cycles);
    assertThat(Collections.max(weights)).isCloseTo(300L * 302, withinPercentage(5));
    assertThat(board.output.get(1)).contains("\"a \\u0022name\\u0022\"");
  }

  private static TestBoard profile(EngineKind engine, long interval) {
    TestBoard board = new TestBoard(engine, CODE, "main", "short", "long");
    Profiler profiler = new Profiler(board.machine, Program.NONE, board.symbols, interval);
    board.run();
    profiler.writeSpeedscope("a \"name\"", board.output::add);
    return board;
  }

  private static List<Long> weights(TestBoard board) {
    return board.output.stream()
        .filter(line -> line.matches("\\d+,?"))
        .map(line -> Long.valueOf(line.replace(",", "")))
        .toList();
  }
}
