package org.frsim.core.wait;

import java.util.HashMap;
import java.util.Map;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Interpreter;
import org.frsim.core.cpu.Probes;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * Finds wait loops by sampling: now and then it cuts a slice short and tries to skip whatever the
 * CPU is doing there. The engine then stops at the head of each loop found, for as long as skipping
 * it saves more time than stopping costs. None of this changes what the machine does.
 */
public final class WaitSkipper {
  // Distances between samples, in cycles that were not skipped. The first spares short runs.
  private static final int FIRST_SAMPLE = 1 << 17;
  private static final int SHORTEST_INTERVAL = 1 << 13;
  private static final int LONGEST_INTERVAL = 1 << 21;

  /** Slopes and a timing model's state may take a few iterations to settle. */
  private static final int TRIES_PER_SAMPLE = 4;

  // Host times, in compiled instructions.
  private static final int STOP_COST = 100;
  private static final int FIRST_CREDIT = 50_000;
  private static final int MAX_CREDIT = 2_000_000;

  private static final int MAX_BACK_OFF = 12;
  private static final int MAX_LOOPS = 4096;

  private final Cpu cpu;
  private final Bus bus;
  private final Probes probes;
  private final Interpreter interpreter;
  private final Scheduler scheduler;
  private final Clock cpuClock;
  private final Map<Integer, WaitLoop> loops = new HashMap<>();
  private @Nullable LoopRunner runner;

  private long sampleAt = FIRST_SAMPLE;
  private int interval = SHORTEST_INTERVAL;
  private int jitter;

  /** The slice's cycle limit before it was cut short for a sample. */
  private long sliceLimit;

  public WaitSkipper(
      Cpu cpu,
      Bus bus,
      Probes probes,
      Interpreter interpreter,
      Scheduler scheduler,
      Clock cpuClock) {
    this.cpu = cpu;
    this.bus = bus;
    this.probes = probes;
    this.interpreter = interpreter;
    this.scheduler = scheduler;
    this.cpuClock = cpuClock;
  }

  /**
   * For the start of each slice. It may run instructions and lower the cycle limit. Returns a loop
   * at whose head the engine should call {@link #skip} from now on, if it has found one.
   */
  public @Nullable WaitLoop startSlice() {
    WaitLoop found = null;
    long distance = sampleAt - cpu.cycles;
    // A restore may have moved the cycle count far back.
    if ((distance <= 0 || distance > 2 * LONGEST_INTERVAL) && !cpu.inDelaySlot) {
      found = sample();
      interval =
          found != null ? SHORTEST_INTERVAL : Math.min(LONGEST_INTERVAL, interval + interval / 4);
      // Uneven intervals keep the samples from falling into step with the firmware.
      jitter = jitter * 1664525 + 1013904223;
      sampleAt = cpu.cycles + interval / 2 + (jitter >>> 8) % interval;
    }
    sliceLimit = cpu.cycleLimit;
    stopAtSample();
    return found;
  }

  /** With the CPU at the loop's head, runs as much of it as it can, and returns whether any ran. */
  public boolean skip(WaitLoop loop) {
    long start = cpu.cycles;
    loop.credit -= STOP_COST;
    if (start < loop.restFrom || start > loop.restUntil) {
      cpu.cycleLimit = sliceLimit;
      long saved = runner().run(loop);
      loop.credit = Math.min(MAX_CREDIT, loop.credit + saved);
      sampleAt += saved > 0 ? cpu.cycles - start : 0;
      stopAtSample();
    }
    if (!loop.isWorthStopping()) {
      loop.disappointments = Math.min(MAX_BACK_OFF, loop.disappointments + 1);
      loop.samplesToIgnore = (1 << loop.disappointments) - 2;
    }
    return cpu.cycles != start;
  }

  private void stopAtSample() {
    cpu.cycleLimit = Math.min(cpu.cycleLimit, Math.max(sampleAt, cpu.cycles + 1));
  }

  private @Nullable WaitLoop sample() {
    LoopRunner runner = runner();
    WaitLoop trial = new WaitLoop(cpu.pc, LoopRunner.MAX_LENGTH);
    for (int tries = 0; tries < TRIES_PER_SAMPLE; tries++) {
      long saved = runner.run(trial);
      if (saved > 0) {
        return adopt(runner.outermostHead(), runner.length());
      }
      if (!runner.hasClosed() || cpu.pc != trial.head() || cpu.cycles >= cpu.cycleLimit) {
        break;
      }
    }
    return null;
  }

  private @Nullable WaitLoop adopt(int head, int length) {
    WaitLoop loop = loops.get(head);
    if (loop == null) {
      if (loops.size() == MAX_LOOPS) {
        loops.clear();
      }
      loop = new WaitLoop(head, length);
      loops.put(head, loop);
    } else if (loop.samplesToIgnore > 0) {
      loop.samplesToIgnore--;
      return null;
    }
    loop.length = Math.max(loop.length, length);
    loop.credit = Math.max(loop.credit, FIRST_CREDIT);
    return loop;
  }

  private LoopRunner runner() {
    if (runner == null) {
      runner = new LoopRunner(cpu, bus, probes, interpreter, scheduler, cpuClock);
    }
    return runner;
  }
}
