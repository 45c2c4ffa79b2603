package org.frsim.core.jit;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.DataPath;
import org.frsim.core.cpu.Probes;
import org.frsim.support.Daemon;
import org.jspecify.annotations.Nullable;

/**
 * Plans regions on the board's thread, compiles them on another while the board interprets on, and
 * installs those whose code has not changed meanwhile.
 */
final class CompileQueue {
  private static final Planner.Reach REACH = new Planner.Reach(360, 60, 1.0 / 50);

  /** With this many waiting, the board's thread is more use compiling than interpreting. */
  private static final int MAX_WAITING = 3;

  private static final int MIN_UNCHECKED_CYCLES = 96;

  private static final AtomicBoolean PRELOADED = new AtomicBoolean();

  private final Bus bus;
  private final Probes probes;
  private final DataPath dataPath;
  private final Profile profile;
  private final RegionCache cache;
  private final Queue<Job> finished = new ConcurrentLinkedQueue<>();
  private @Nullable ThreadPoolExecutor background;
  private int unfinished;
  private long usualSliceCycles;

  CompileQueue(Bus bus, Probes probes, DataPath dataPath, Profile profile, RegionCache cache) {
    this.bus = bus;
    this.probes = probes;
    this.dataPath = dataPath;
    this.profile = profile;
    this.cache = cache;
    if (profile.threshold() > 0 && !PRELOADED.getAndSet(true)) {
      background().execute(new Preloader());
    }
  }

  /** Notes how long a slice was allowed to be. */
  void sliceStarted(long cycles) {
    usualSliceCycles += (cycles - usualSliceCycles) / 4;
  }

  void request(Site site) {
    request(site, REACH);
    installFinished();
  }

  void installFinished() {
    for (Job job = unfinished == 0 ? null : finished.poll(); job != null; job = finished.poll()) {
      unfinished--;
      job.rethrowFailure();
      holdBack(job, false);
      if (job.dropped) {
        continue;
      }
      if (job.compiled != null) {
        cache.install(job, job.compiled);
      } else {
        cache.drop(job);
        request(job.site, job.reach.shrunk());
      }
    }
  }

  private void request(Site site, Planner.Reach reach) {
    Environment environment = cache.prepare(dataPath.timing(), probes.counts());
    BlockReader reader = new BlockReader(bus, probes, profile, environment.worstStall());
    if (reader.at(site.pc).isEmpty()) {
      site.countdown = 64 * profile.threshold();
      return;
    }
    Job job =
        new Job(
            site,
            reach,
            Planner.plan(site, reader, profile, reach),
            environment,
            options(site),
            finished);
    cache.add(job);
    holdBack(job, true);
    // Coverage counters are made while compiling, and belong to the board's thread.
    if (++unfinished > MAX_WAITING || profile.threshold() == 0 || environment.counts() != null) {
      job.run();
    } else {
      background().execute(job);
    }
  }

  /** Fewer tests of the budget make quicker code, but leave more to interpret before each event. */
  private RegionCompiler.Options options(Site site) {
    long unchecked = Math.max(MIN_UNCHECKED_CYCLES, usualSliceCycles / 1024);
    return new RegionCompiler.Options((int) unchecked, !site.stackUnfit);
  }

  /**
   * The blocks inside a region are as hot as its entry, but should not start regions of their own.
   */
  private void holdBack(Job job, boolean waiting) {
    for (Block block : job.blocks) {
      Site site = profile.find(block.start);
      if (site != null && waiting) {
        site.hold();
      } else if (site != null) {
        site.release(profile.threshold());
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
      RegionClass.defineEmpty();
    }
  }
}
