package org.frsim.core.jit;

import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.bus.PageTables;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Engine;
import org.frsim.core.cpu.Interpreter;
import org.frsim.core.cpu.Probes;
import org.frsim.core.cpu.Timing;

/**
 * The compiling engine. It interprets and profiles until a block is hot, compiles a region from
 * there, and dispatches from region to region. A region that takes much of the time is compiled
 * again with a longer reach. The last cycles before an event are always interpreted.
 */
public final class Jit implements Engine {
  private static final int THRESHOLD = Integer.getInteger("threshold", 1000);

  private static final Planner.Reach FIRST_REACH =
      new Planner.Reach(
          Integer.getInteger("size1", 300),
          Integer.getInteger("inline1", 40),
          false,
          1.0 / Integer.getInteger("rare1", 200));
  private static final Planner.Reach HOT_REACH =
      new Planner.Reach(
          Integer.getInteger("size2", 450),
          Integer.getInteger("inline2", 200),
          true,
          1.0 / Integer.getInteger("rare2", 200));

  /** A region is hot once about this many cycles have been sampled in it. */
  private static final int HOT_CYCLES = Integer.getInteger("hot", 16) << 20;

  private static final int GENERATIONS = Integer.getInteger("gens", 1);
  private static final boolean LOG = Boolean.getBoolean("log");
  public static long transitions, compiles, compiledBytes, compileNanos, interpreted, faults;

  private final Cpu cpu;
  private final Bus bus;
  private final Probes probes;
  private final Interpreter interpreter;
  private final Profile profile;
  private final Frame frame;
  private final RegionCache cache;

  /** Compiled code has thrown, and the interpreter has yet to reach the access that did it. */
  private boolean retracing;

  private long lastSampleCycles;

  /** With {@code eager}, code is compiled before its first run. */
  public Jit(Cpu cpu, Bus bus, Probes probes, Interpreter interpreter, boolean eager) {
    this.cpu = cpu;
    this.bus = bus;
    this.probes = probes;
    this.interpreter = interpreter;
    profile = new Profile(eager ? 0 : THRESHOLD);
    frame = new Frame(cpu, bus);
    cache = new RegionCache(bus, frame, profile.threshold());
    bus.setCodeListener(cache);
    interpreter.dataPath().setSlowAccessListener(this::accessedSlowly);
  }

  @Override
  public void run() {
    if (probes.tracer() != null) {
      interpreter.run();
      return;
    }
    checkTiming();
    retracing = false;
    // A slice may begin anywhere in a block, which says nothing about how hot that address is.
    boolean atBlockStart = profile.threshold() == 0;
    while (cpu.cycles < cpu.cycleLimit) {
      if (cpu.inDelaySlot || retracing || cpu.isStepTracing()) {
        interpreter.runBlock();
        continue;
      }
      Site site = atBlockStart ? profile.at(cpu.pc) : profile.find(cpu.pc);
      atBlockStart = true;
      if (site == null) {
        interpreter.runBlock();
      } else {
        runFrom(site);
      }
    }
  }

  @Override
  public void sliceEnded() {
    frame.leave = true;
  }

  @Override
  public void invalidate(int address) {
    cache.dropAt(address);
  }

  @Override
  public void invalidateAll() {
    cache.dropAll();
  }

  private void runFrom(Site site) {
    if (site.region == null && site.countdown-- <= 0) {
      compile(site);
    }
    Region region = site.region;
    if (region != null && Frame.cost(cpu.cycleLimit - cpu.cycles, 0) >= region.margin) {
      cache.favour(region);
      runCompiled(region);
    } else {
      long b = cpu.instructions;
      if (interpreter.runBlock()) {
        site.ledTo(cpu.pc);
      }
      interpreted += cpu.instructions - b;
      if (profile.isFull()) {
        cache.dropAll();
        profile.clear();
      }
    }
  }

  private void runCompiled(Region first) {
    frame.copyFromCpu();
    Region last = null;
    try {
      last = dispatch(first);
    } catch (ArrayIndexOutOfBoundsException | GuestFault notPlainMemory) {
      retracing = true;
      faults++;
    }
    frame.copyToCpu();
    if (last != null && cpu.cycles - lastSampleCycles >= SAMPLE_CYCLES) {
      sample(last);
    }
  }

  private static final int SAMPLE_CYCLES = 1 << 18;

  /** Returns the last region that ran. */
  private Region dispatch(Region first) {
    Frame frame = this.frame;
    RegionCache cache = this.cache;
    for (Region region = first; ; ) {
      int pc = region.run(frame);
      if (LOG) transitions++;
      if (pc == Region.LEAVE) {
        return region;
      }
      frame.pc = pc;
      Region next = cache.guess(pc);
      if (next.entry != pc || frame.budget < next.margin) {
        return region;
      }
      region = next;
    }
  }

  private void sample(Region region) {
    long cycles = Math.min(cpu.cycles - lastSampleCycles, Machine.MAX_SLICE_CYCLES);
    lastSampleCycles = cpu.cycles;
    Site site = profile.at(region.entry);
    site.samples += (int) cycles;
    if (site.region == region
        && site.generation < GENERATIONS
        && site.samples >= HOT_CYCLES << (2 * site.generation)) {
      site.generation++;
      site.samples = 0;
      compile(site);
    }
  }

  private void compile(Site site) {
    long t = System.nanoTime();
    Environment environment = cache.environment();
    if (environment == null) {
      Timing timing = interpreter.dataPath().timing();
      PageTables tables = bus.tables();
      frame.timing = timing;
      environment =
          new Environment(
              bus.words(),
              tables.read(),
              tables.write(),
              tables.isFlat(),
              timing,
              timing == null ? 0 : timing.worstStall(),
              probes.counts());
    }
    BlockReader reader = new BlockReader(bus, probes, profile, environment.worstStall());
    if (reader.at(site.pc).isEmpty()) {
      site.countdown = 16 * profile.threshold();
      return;
    }
    for (Planner.Reach reach = site.generation == 0 ? FIRST_REACH : HOT_REACH;
        ;
        reach = reach.shrunk()) {
      List<Node> nodes = Planner.plan(site, reader, profile, reach);
      RegionCompiler.Compiled compiled = RegionCompiler.compile(nodes, environment);
      if (compiled != null) {
        cache.add(site, compiled, nodes, environment);
        compiles++;
        compiledBytes += compiled.bytes();
        compileNanos += System.nanoTime() - t;
        if (LOG)
          System.err.println(
              "region "
                  + Integer.toHexString(site.pc)
                  + " gen "
                  + site.generation
                  + " nodes "
                  + nodes.size()
                  + " reach "
                  + reach.size()
                  + " bytes "
                  + compiled.bytes()
                  + " at "
                  + cpu.instructions / 1000000
                  + " "
                  + compiled.region().getClass().getName());
        return;
      }
    }
  }

  /** Margins are compiled in, so they must grow with the timing model's bound, and may shrink. */
  private void checkTiming() {
    Environment environment = cache.environment();
    if (environment != null && environment.timing() != null) {
      int bound = environment.timing().worstStall();
      if (bound >= environment.worstStall()) {
        boundReachedAt = cpu.cycles;
      }
      if (bound > environment.worstStall() || cpu.cycles - boundReachedAt > SETTLED_CYCLES) {
        cache.dropAll();
      }
    }
  }

  private static final int SETTLED_CYCLES = 1 << 22;
  private long boundReachedAt;

  private void accessedSlowly(int pc, int address, boolean write) {
    retracing = false;
    PageTables tables = bus.tables();
    // The access itself may have made the page fast, by growing the store or by dropping code.
    if (Bus.fastIndex(write ? tables.write() : tables.read(), address) < 0
        && profile.markSlow(pc)) {
      cache.dropAt(pc);
    }
  }
}
