package org.frsim.core.jit;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.bus.PageTables;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Engine;
import org.frsim.core.cpu.Interpreter;
import org.frsim.core.cpu.Probes;
import org.jspecify.annotations.Nullable;

/**
 * The compiling engine. It interprets and profiles until a block is hot, has a region compiled from
 * there, and dispatches from region to region. The last cycles before an event are interpreted.
 */
public final class Jit implements Engine {
  /** Arrivals before a block is compiled. Sooner, the profile is too thin to plan a region from. */
  private static final int THRESHOLD = 200;

  /** How long the timing model's bound must stay low before code is compiled again to use that. */
  private static final int SETTLED_CYCLES = 1 << 22;

  private static final int LONG_SLICE_CYCLES = 1 << 18;

  /**
   * A long slice ends this much early, between regions, so that its end need not be interpreted.
   */
  private static final int SPARE_CYCLES = 1 << 15;

  private final Cpu cpu;
  private final Bus bus;
  private final Probes probes;
  private final Interpreter interpreter;
  private final Profile profile;
  private final Frame frame;
  private final RegionCache cache;
  private final CompileQueue compiler;

  /** Compiled code has thrown, and the interpreter has yet to reach the access that did it. */
  private boolean retracing;

  /** Compiled code has declined a store, so the interpreter must run at least the next block. */
  private boolean refused;

  private long boundReachedAt;
  private int spareCycles;

  /** With {@code eager}, code is compiled before its first run. */
  public Jit(Cpu cpu, Bus bus, Probes probes, Interpreter interpreter, boolean eager) {
    this.cpu = cpu;
    this.bus = bus;
    this.probes = probes;
    this.interpreter = interpreter;
    profile = new Profile(eager ? 0 : THRESHOLD);
    frame = new Frame(cpu, bus);
    cache = new RegionCache(bus, frame, profile.threshold());
    compiler = new CompileQueue(bus, probes, interpreter.dataPath(), profile, cache);
    bus.setCodeListener(cache);
    interpreter.dataPath().setSlowAccessListener(this::accessedSlowly);
  }

  @Override
  public void run() {
    if (probes.tracer() != null) {
      interpreter.run();
      return;
    }
    compiler.sliceStarted(cpu.cycleLimit - cpu.cycles);
    checkTiming();
    if (profile.isFull()) {
      cache.dropAll();
      profile.clear();
    }
    retracing = false;
    spareCycles = cpu.cycleLimit - cpu.cycles > LONG_SLICE_CYCLES ? SPARE_CYCLES : 0;
    Site next = null;
    while (cpu.cycles + spareCycles < cpu.cycleLimit) {
      if (cpu.inDelaySlot || retracing || refused || cpu.isStepTracing()) {
        refused = false;
        interpreter.runBlock();
      } else {
        next = runFrom(next != null && next.pc == cpu.pc ? next : profile.at(cpu.pc));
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

  /** Returns the site that comes next, if that is known without a search. */
  private @Nullable Site runFrom(Site site) {
    if (site.job == null && site.countdown-- <= 0) {
      compiler.request(site);
    }
    Region region = site.region;
    if (region != null && Frame.cost(cpu.cycleLimit - cpu.cycles, 0) >= region.margin) {
      cache.favour(region);
      runCompiled(region);
      return null;
    }
    Site next = interpreter.runBlock() ? site.ledTo(cpu.pc, profile) : null;
    compiler.installFinished();
    return next;
  }

  private void runCompiled(Region first) {
    frame.copyFromCpu();
    try {
      dispatch(first);
    } catch (ArrayIndexOutOfBoundsException | GuestFault notPlainMemory) {
      retracing = true;
    }
    frame.copyToCpu();
  }

  private void dispatch(Region first) {
    Frame frame = this.frame;
    Region[] table = cache.table;
    long spare = Frame.cost(spareCycles / 2, 0);
    Region region = first;
    do {
      int pc = region.run(frame);
      Region next = table[RegionCache.indexOf(pc)];
      if (next.entry == pc) {
        frame.pc = pc;
        region = next;
      } else {
        region = missed(region, pc);
      }
    } while (region != null && frame.budget - spare >= region.margin);
  }

  /** The table has no region for what this one returned. Returns one to go on with, if any. */
  private @Nullable Region missed(Region from, int result) {
    if (result == Region.STACK_UNFIT) {
      recompileWithoutStackGuard(from);
    } else if (result == Region.BELOW_FLOOR) {
      cache.storeWasBelowFloor();
      refused = true;
    }
    if ((result & 1) != 0) {
      return null;
    }
    frame.pc = result;
    Site site = profile.find(result);
    Region displaced = site == null ? null : site.region;
    if (displaced != null) {
      cache.favour(displaced);
    }
    return displaced;
  }

  private void recompileWithoutStackGuard(Region region) {
    Site site = profile.at(region.entry);
    site.stackUnfit = true;
    if (site.job != null) {
      cache.drop(site.job);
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
