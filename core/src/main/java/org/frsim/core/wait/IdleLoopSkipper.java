package org.frsim.core.wait;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.cpu.Probes;
import org.frsim.core.cpu.Timing;
import org.jspecify.annotations.Nullable;

/**
 * Skips a branch to itself. Unlike other wait loops this needs no engine and no slices, so hours
 * pass in one step, and the machine can tell that the board is idle or has hung.
 */
public final class IdleLoopSkipper {
  /** With or without a delay slot. */
  private static final int ITERATION_CYCLES = 2;

  /** Bounds the wait for a pause, should a timing model have to be shown every iteration. */
  private static final int MAX_TIMED_CYCLES = 1 << 24;

  private IdleLoopSkipper() {}

  /**
   * Moves the counters of a CPU in an idle loop on, by less than these cycles and at most these
   * instructions. Returns the cycles that have passed, which may be none.
   */
  public static long skip(
      Cpu cpu, Bus bus, Probes probes, @Nullable Timing timing, long cycles, long instructions) {
    if (probes.tracer() != null
        || probes.hasBreakpoint(cpu.pc)
        || probes.hasBreakpoint(cpu.pc + 2)
        || cpu.isStepTracing()
        || bus.codeIndex(cpu.pc) < 0
        || bus.codeIndex(cpu.pc + 2) < 0) {
      return 0;
    }
    int length = cpu.idleLoopLength;
    long iterations = Math.min((cycles - 1) / ITERATION_CYCLES, instructions / length);
    long passed = iterations * ITERATION_CYCLES;
    if (timing != null && cycles <= ITERATION_CYCLES + (long) length * timing.worstStall()) {
      return 0;
    }
    if (timing != null) {
      List<Timing.Executed> iteration = new ArrayList<>();
      for (int pc = cpu.pc; iteration.size() < length; pc += 2) {
        iteration.add(new Timing.Executed(pc, bus.peek(pc, 2), List.of()));
      }
      TimedRepeats repeats = new TimedRepeats(timing, iteration, new int[0], ITERATION_CYCLES);
      iterations = repeats.pass(iterations, Math.min(cycles - 1, MAX_TIMED_CYCLES));
      passed = repeats.cycles();
    }
    ExecutionCounts counts = probes.counts();
    if (counts != null) {
      counts.counterFor(List.of(cpu.pc, cpu.pc + 2).subList(0, length), List.of(cpu.pc)).value +=
          iterations;
    }
    cpu.instructions += iterations * length;
    cpu.cycles += passed;
    return passed;
  }
}
