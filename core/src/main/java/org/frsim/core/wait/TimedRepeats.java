package org.frsim.core.wait;

import java.util.List;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Instruction;

/**
 * Puts iterations through a timing model without running them. Their cost need not be constant: an
 * SDRAM refresh disturbs one now and then. Each steady stretch in between passes in one step.
 */
final class TimedRepeats {
  private final Timing timing;
  private final Timing.Path path;
  private final int[] addresses;
  private final int plainCycles;
  private final long worstCycles;

  private long cycles;

  /**
   * Takes one iteration.
   *
   * @param addresses those of its data accesses
   * @param plainCycles what it takes with no stalls
   */
  TimedRepeats(Timing timing, List<Timing.Executed> iteration, int[] addresses, int plainCycles) {
    this.timing = timing;
    this.addresses = addresses;
    this.plainCycles = plainCycles;
    path = timing.pathOf(iteration);
    long stalls = addresses.length;
    for (Timing.Executed instruction : iteration) {
      stalls += Instruction.decode(instruction.word()).length / 2;
    }
    worstCycles = plainCycles + stalls * timing.worstStall();
  }

  /** A bound on the cycles of any one iteration. */
  long worstCycles() {
    return worstCycles;
  }

  /** Returns how many iterations have passed, within both limits. */
  long pass(long maxIterations, long maxCycles) {
    long iterations = 0;
    cycles = 0;
    while (iterations < maxIterations && cycles + worstCycles <= maxCycles) {
      timing.startIteration();
      long each = (long) plainCycles + path.retired(addresses);
      long fitting = Math.min(maxIterations - iterations, (maxCycles - cycles) / each);
      long repeats = Math.min(fitting - 1, timing.repeatableIterations());
      if (repeats > 0) {
        timing.repeatIteration(repeats);
      }
      iterations += 1 + repeats;
      cycles += (1 + repeats) * each;
    }
    return iterations;
  }

  /** The cycles that the last {@link #pass} took. */
  long cycles() {
    return cycles;
  }
}
