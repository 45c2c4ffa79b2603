package org.frsim.core.jit;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.DataPath;
import org.frsim.core.cpu.Exceptions;
import org.frsim.core.cpu.Interpreter;
import org.frsim.core.cpu.Probes;
import org.frsim.core.jit.codegen.RegionCompiler;
import org.frsim.core.jit.plan.Block;
import org.frsim.core.jit.plan.BlockProfile;
import org.frsim.core.jit.plan.BlockReader;
import org.frsim.core.jit.plan.Planner;
import org.frsim.core.jit.plan.Profile;
import org.frsim.core.jit.runtime.Assumptions;
import org.frsim.support.Daemon;
import org.jspecify.annotations.Nullable;

/**
 * Plans regions on the board's thread, and compiles them on another while the board goes on
 * interpreting. A finished region is installed unless its code has changed meanwhile.
 */
final class CompileQueue {
  private static final Planner.Limits LIMITS = new Planner.Limits(360, 60, 1.0 / 50);

  /** With more jobs than this in the queue, the board's thread helps to compile them. */
  private static final int MAX_WAITING = 3;

  /** A region that has been compiled again this often stops predicting where pointers lead. */
  private static final int MAX_MISPREDICTIONS = 3;

  private static final int MIN_UNCHECKED_CYCLES = 32;

  private static final AtomicBoolean PRELOADED = new AtomicBoolean();

  private final Cpu cpu;
  private final Bus bus;
  private final Probes probes;
  private final DataPath dataPath;
  private final Exceptions exceptions;
  private final Profile profile;
  private final RegionCache cache;
  private final Queue<CompileJob> finished = new ConcurrentLinkedQueue<>();
  private @Nullable ThreadPoolExecutor background;
  private int unfinished;
  private long usualSliceCycles = Machine.MAX_SLICE_CYCLES;

  CompileQueue(
      Cpu cpu,
      Bus bus,
      Probes probes,
      Interpreter interpreter,
      Profile profile,
      RegionCache cache) {
    this.cpu = cpu;
    this.bus = bus;
    this.probes = probes;
    this.dataPath = interpreter.dataPath();
    this.exceptions = interpreter.exceptions();
    this.profile = profile;
    this.cache = cache;
    if (profile.threshold() > 0 && !PRELOADED.getAndSet(true)) {
      background().execute(new Preloader());
    }
  }

  /** Notes how long a slice turned out to be. */
  void sliceRan(long cycles) {
    usualSliceCycles += (cycles - usualSliceCycles) / 4;
  }

  void request(BlockProfile profiled) {
    request(profiled, LIMITS);
    installFinished();
  }

  void installFinished() {
    for (CompileJob job = unfinished == 0 ? null : finished.poll();
        job != null;
        job = finished.poll()) {
      unfinished--;
      job.rethrowFailure();
      setBlocksSuspended(job, false);
      if (job.dropped) {
        continue;
      }
      if (job.compiled != null) {
        cache.install(job, job.compiled);
      } else {
        cache.drop(job);
        request(job.entry, job.limits.shrunk());
      }
    }
  }

  private void request(BlockProfile profiled, Planner.Limits limits) {
    Assumptions assumptions = cache.prepare(dataPath.timing(), probes.counts());
    BlockReader reader =
        new BlockReader(cpu.model(), exceptions, bus, probes, profile, assumptions.worstStall());
    if (profiled.mispredictions >= MAX_MISPREDICTIONS) {
      reader.distrustHints();
    }
    if (reader.at(profiled.pc).isEmpty()) {
      profiled.countdown = 64 * profile.threshold();
      return;
    }
    CompileJob job =
        new CompileJob(
            profiled,
            limits,
            Planner.plan(profiled, reader, profile, limits),
            assumptions,
            options(profiled, assumptions),
            finished);
    cache.add(job);
    setBlocksSuspended(job, true);
    // Coverage counters are made while compiling, and belong to the board's thread.
    if (++unfinished > MAX_WAITING || profile.threshold() == 0 || assumptions.counts() != null) {
      job.run();
    } else {
      background().execute(job);
    }
  }

  /** Fewer tests of the budget make quicker code, but leave more to interpret before each event. */
  private RegionCompiler.Options options(BlockProfile profiled, Assumptions assumptions) {
    long unchecked = Math.max(MIN_UNCHECKED_CYCLES, usualSliceCycles / 1024);
    // Under a timing model the distance is a loose upper bound, and each test costs a call.
    unchecked =
        Math.max(unchecked, Math.min(16L * assumptions.worstStall(), usualSliceCycles / 16));
    return new RegionCompiler.Options((int) unchecked, !profiled.stackGuardFailed);
  }

  /**
   * The blocks inside a region are as hot as its entry. Their countdowns are suspended while it
   * compiles, so that they do not start regions of their own.
   */
  private void setBlocksSuspended(CompileJob job, boolean waiting) {
    for (Block block : job.blocks) {
      BlockProfile profiled = profile.find(block.start);
      if (profiled != null && waiting) {
        profiled.suspend();
      } else if (profiled != null) {
        profiled.resume(profile.threshold());
      }
    }
  }

  private ThreadPoolExecutor background() {
    if (background == null) {
      background =
          new ThreadPoolExecutor(
              0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Daemon.threads("jit"));
    }
    return background;
  }

  /** ASM's classes are too old for the JVM's class archive, so the first region would be slow. */
  private static final class Preloader implements Runnable {
    @Override
    public void run() {
      RegionCompiler.preload();
    }
  }
}
