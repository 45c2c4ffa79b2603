package org.frsim.core.wait;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.cpu.Interpreter;
import org.frsim.core.cpu.Probes;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * Interprets one iteration of a loop, and then skips as many more as are proved to repeat it within
 * the slice. Skipping moves only the loop's counters and the time. The last iteration is
 * interpreted again, which brings the flags and every temporary value up to date.
 */
final class LoopRunner {
  /** The most instructions in an iteration, with those of the functions that it calls. */
  static final int MAX_LENGTH = 256;

  /** Fewer do not repay setting up {@link TimedRepeats}. */
  private static final int MIN_UNEVEN_ITERATIONS = 200;

  // Rough host times, in units of one compiled instruction.
  private static final int TIMED_INSTRUCTION_COST = 5;
  private static final int DEVICE_READ_COST = 25;
  private static final int OBSERVED_INSTRUCTION_COST = 80;

  private final Cpu cpu;
  private final Bus bus;
  private final Probes probes;
  private final Interpreter interpreter;
  private final Scheduler scheduler;
  private final Clock clock;
  private final Bounds bounds = new Bounds();
  private final LoopVariables variables;
  private final MemoryFlow memory;
  private final DataFlow flow;

  // The observed iteration, by instruction.
  private final int[] addresses = new int[MAX_LENGTH];
  private final Instruction[] instructions = new Instruction[MAX_LENGTH];

  private final int[] accessesUpTo = new int[MAX_LENGTH];
  private final boolean[] taken = new boolean[MAX_LENGTH];
  private int length;
  private boolean closed;

  // Where its instructions lie, as indexes in the guest memory.
  private final int[] firstWords = new int[MAX_LENGTH];
  private final int[] lastWords = new int[MAX_LENGTH];
  private int lowestWord;
  private int highestWord;

  LoopRunner(
      Cpu cpu, Bus bus, Probes probes, Interpreter interpreter, Scheduler scheduler, Clock clock) {
    this.cpu = cpu;
    this.bus = bus;
    this.probes = probes;
    this.interpreter = interpreter;
    this.scheduler = scheduler;
    this.clock = clock;
    variables = new LoopVariables(cpu, bus);
    memory = new MemoryFlow(bus, variables, bounds);
    flow = new DataFlow(cpu, variables, memory, bounds);
  }

  /**
   * Runs from the loop's head, where the CPU must be. Returns an estimate of the host time saved,
   * in compiled instructions, which is negative if little or nothing was skipped.
   */
  long run(WaitLoop loop) {
    Timing timing = interpreter.dataPath().timing();
    if (timing != null) {
      timing.startIteration();
    }
    long start = cpu.cycles;
    closed = observe(loop);
    long cost = (long) OBSERVED_INSTRUCTION_COST * length;
    if (!closed || !flow.finish() || storesToItsCode()) {
      return -cost;
    }
    long cycles = cpu.cycles - start;
    bounds.solve(variables.lastTimerSteps());
    int skipped = skip(loop, timing, cycles);
    if (skipped > 0) {
      loop.restFrom = cpu.cycles;
      loop.restUntil = cpu.cycles + cycles;
    }
    long each = (long) (timing == null ? 1 : TIMED_INSTRUCTION_COST) * length;
    long deviceAccesses = memory.deviceReads() + (memory.feedsWatchdog() ? 1L : 0L);
    return skipped * (each + DEVICE_READ_COST * deviceAccesses) - cost;
  }

  /** Whether the last run came back to the head with nothing in the way. */
  boolean hasClosed() {
    return closed;
  }

  /** The instructions that the last run observed. */
  int length() {
    return length;
  }

  /**
   * The best head for the loop that the last run went round: the lowest address that a branch leads
   * to in its outermost function, since the functions that it calls may have other callers.
   */
  int outermostHead() {
    int head = addresses[0];
    int headDepth = Integer.MAX_VALUE;
    int depth = 0;
    for (int i = 0; i < length; i++) {
      Instruction in = instructions[i];
      int target = addresses[(i + (in.isDelayed ? 2 : 1)) % length];
      if (in.operation == Operation.CALL || in.operation == Operation.CALL_INDIRECT) {
        depth++;
      } else if (in.operation == Operation.JUMP && in.ri == Reg.RP) {
        depth--;
      } else if ((taken[i] || in.operation == Operation.JUMP)
          && (depth < headDepth
              || (depth == headDepth && Integer.compareUnsigned(target, head) < 0))) {
        head = target;
        headDepth = depth;
      }
    }
    return head;
  }

  /** Returns whether the CPU came back to the head, with the slice still running. */
  private boolean observe(WaitLoop loop) {
    flow.start(loop.slopes);
    length = 0;
    lowestWord = Integer.MAX_VALUE;
    highestWord = 0;
    do {
      int pc = cpu.pc;
      int index = interpreter.dataPath().codeIndex(pc);
      if (index < 0 || length == loop.length || probes.hasBreakpoint(pc) || cpu.isStepTracing()) {
        return false;
      }
      Instruction in = Instruction.decode(Lanes.extract(bus.words()[index], pc, 2));
      // The instruction that an earlier run met at this place has been found not to break a rule.
      boolean allowed =
          (instructions[length] != null && instructions[length].word == in.word) || !breaksRule(in);
      int lastIndex = in.length == 2 ? index : interpreter.dataPath().codeIndex(pc + in.length - 2);
      if (!allowed || lastIndex < 0 || (cpu.inDelaySlot && !in.fitsDelaySlot) || !flow.follow(in)) {
        return false;
      }
      addresses[length] = pc;
      instructions[length] = in;
      firstWords[length] = index;
      lastWords[length] = lastIndex;
      lowestWord = Math.min(lowestWord, Math.min(index, lastIndex));
      highestWord = Math.max(highestWord, Math.max(index, lastIndex));
      accessesUpTo[length] = memory.accessCount();
      taken[length++] = in.operation == Operation.BRANCH && (in.truthTable >>> cpu.flags & 1) != 0;
      interpreter.step();
    } while (cpu.cycles < cpu.cycleLimit && (cpu.pc != loop.head() || cpu.inDelaySlot));
    return cpu.cycles < cpu.cycleLimit;
  }

  private boolean breaksRule(Instruction in) {
    return in.isBlank || cpu.model().erratumOf(in) != null;
  }

  private boolean storesToItsCode() {
    if (variables.hasStoredIn(lowestWord, highestWord)) {
      for (int i = 0; i < length; i++) {
        if (variables.hasStoredIn(firstWords[i], firstWords[i])
            || variables.hasStoredIn(lastWords[i], lastWords[i])) {
          return true;
        }
      }
    }
    return false;
  }

  /** Skips what is safe after an iteration of this many cycles, and returns how many that is. */
  private int skip(WaitLoop loop, @Nullable Timing timing, long cycles) {
    // A remembered count is right again after one iteration, and what is made from it after two.
    boolean changes = variables.hasCounter() || memory.readsTimer() || memory.feedsWatchdog();
    int interpreted = variables.remembersTimer() ? 2 : changes ? 1 : 0;
    long safeCycles = safeCycles();
    long repeats = Math.min(bounds.iterations(), safeCycles / cycles);
    long steady = timing == null ? repeats : Math.min(repeats, timing.repeatableIterations());
    loop.unsteadyTries = steady < repeats ? loop.unsteadyTries + 1 : 0;
    int skipped = (int) steady - interpreted;
    if (timing != null
        && loop.unsteadyTries > 1
        && repeats - steady > MIN_UNEVEN_ITERATIONS
        && memory.accessCount() <= Timing.Path.MAX_ACCESSES) {
      TimedRepeats uneven = timedRepeats(timing);
      long spare = interpreted * uneven.worstCycles();
      skipped = (int) uneven.pass(bounds.iterations() - interpreted, safeCycles - spare);
      cpu.cycles += uneven.cycles();
    } else if (skipped > 0) {
      cpu.cycles += skipped * cycles;
      if (timing != null) {
        timing.repeatIteration(skipped);
      }
    }
    if (skipped <= 0) {
      return 0;
    }
    variables.advance(skipped);
    count(skipped);
    long end = cpu.instructions + (long) interpreted * length;
    while (cpu.instructions < end && cpu.cycles < cpu.cycleLimit) {
      interpreter.runBlock();
    }
    return skipped;
  }

  /** The cycles that are left of the slice, and in which reads give what was assumed. */
  private long safeCycles() {
    long left = cpu.cycleLimit - cpu.cycles;
    long until = memory.holdsUntil(bounds.timerSteps());
    return until == Scheduler.NEVER
        ? left
        : Math.min(left, (until - scheduler.now()) / clock.period());
  }

  private TimedRepeats timedRepeats(Timing timing) {
    List<Timing.Executed> iteration = new ArrayList<>();
    int plainCycles = 0;
    for (int i = 0, next = 0; i < length; i++) {
      Instruction in = instructions[i];
      List<Timing.DataAccess> accesses = new ArrayList<>();
      while (next < accessesUpTo[i]) {
        accesses.add(memory.access(next++));
      }
      iteration.add(new Timing.Executed(addresses[i], in.word, accesses));
      plainCycles += in.cycles + (taken[i] && !in.isDelayed ? 2 - in.cycles : 0);
    }
    return new TimedRepeats(timing, iteration, memory.addresses(), plainCycles);
  }

  private void count(int iterations) {
    cpu.instructions += (long) iterations * length;

    ExecutionCounts counts = probes.counts();
    if (counts != null) {
      List<Integer> executed = new ArrayList<>();
      List<Integer> branched = new ArrayList<>();
      for (int i = 0; i < length; i++) {
        executed.add(addresses[i]);
        if (taken[i]) {
          branched.add(addresses[i]);
        }
      }
      counts.counterFor(executed, branched).value += iterations;
    }
  }
}
