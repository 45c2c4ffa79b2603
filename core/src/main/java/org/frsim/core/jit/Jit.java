package org.frsim.core.jit;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.bus.PageTables;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Engine;
import org.frsim.core.cpu.Interpreter;
import org.frsim.core.cpu.Probes;
import org.frsim.core.jit.plan.BlockProfile;
import org.frsim.core.jit.plan.Profile;
import org.frsim.core.jit.runtime.Assumptions;
import org.frsim.core.jit.runtime.Budget;
import org.frsim.core.jit.runtime.JitState;
import org.frsim.core.jit.runtime.Region;
import org.frsim.core.wait.WaitLoop;
import org.frsim.core.wait.WaitSkipper;
import org.jspecify.annotations.Nullable;

/**
 * The compiling engine. It interprets and profiles until a block is hot, has a region compiled from
 * there, and dispatches from region to region. The last cycles before an event are interpreted.
 */
public final class Jit implements Engine {
  /**
   * How often a block is reached before it is compiled. Any sooner, the profile is too thin to plan
   * from.
   */
  private static final int THRESHOLD = 200;

  /** How long the timing model's bound must stay low before code is compiled again to use that. */
  private static final int SETTLED_CYCLES = 1 << 22;

  private static final int SLICE_TAIL_CYCLES = 96;
  private static final int LONG_SLICE_CYCLES = 1 << 18;

  /**
   * A long slice ends this much early, between regions, so that its end need not be interpreted.
   */
  private static final int SPARE_CYCLES = 1 << 15;

  private final Cpu cpu;
  private final Bus bus;
  private final Probes probes;
  private final Interpreter interpreter;
  private final WaitSkipper waits;
  private final Profile profile;
  private final JitState jitState;
  private final RegionCache cache;
  private final CompileQueue compiler;

  /** Compiled code has thrown, and the interpreter has yet to reach the access that did it. */
  private boolean replaying;

  /** Compiled code has bailed out, so the interpreter must run at least the next block. */
  private boolean mustInterpret;

  private boolean inCompiledCode;
  private long boundReachedAt;
  private int spareCycles;

  /** With {@code eager}, code is compiled before its first run. */
  public Jit(
      Cpu cpu, Bus bus, Probes probes, Interpreter interpreter, WaitSkipper waits, boolean eager) {
    this.waits = waits;
    this.cpu = cpu;
    this.bus = bus;
    this.probes = probes;
    this.interpreter = interpreter;
    profile = new Profile(eager ? 0 : THRESHOLD);
    jitState = new JitState(cpu, bus, interpreter.exceptions());
    cache = new RegionCache(bus, jitState, profile);
    compiler = new CompileQueue(cpu, bus, probes, interpreter, profile, cache);
    bus.setCodeListener(cache);
    interpreter.dataPath().setSlowAccessListener(this::accessedSlowly);
  }

  @Override
  public void run() {
    if (probes.tracer() != null) {
      interpreter.run();
      return;
    }
    long start = cpu.cycles;
    checkTiming();
    if (profile.isFull()) {
      cache.dropAll();
      profile.clear();
    }
    WaitLoop found = waits.startSlice();
    if (found != null) {
      profile.at(found.head()).waitLoop = found;
      cache.dropAt(found.head());
    }
    replaying = false;
    spareCycles = cpu.cycleLimit - cpu.cycles > LONG_SLICE_CYCLES ? SPARE_CYCLES : 0;
    BlockProfile next = null;
    while (cpu.cycles + spareCycles < cpu.cycleLimit) {
      if (cpu.inDelaySlot || replaying || mustInterpret || cpu.isStepTracing()) {
        mustInterpret = false;
        interpreter.runBlock();
      } else {
        next = runFrom(next != null && next.pc == cpu.pc ? next : profile.at(cpu.pc));
      }
    }
    compiler.sliceRan(cpu.cycles - start);
  }

  @Override
  public void sliceEnded() {
    jitState.attention = true;
  }

  @Override
  public void interruptLevelChanged() {
    if (inCompiledCode) {
      jitState.noteInterruptLevelChanged();
    } else {
      interpreter.interruptLevelChanged();
    }
  }

  @Override
  public void invalidate(int address) {
    cache.dropAt(address);
  }

  @Override
  public void invalidateAll() {
    cache.dropAll();
  }

  /**
   * Runs a region or a block. Returns the next block's profile, if that is known without a look-up.
   */
  private @Nullable BlockProfile runFrom(BlockProfile entry) {
    WaitLoop loop = entry.waitLoop;
    if (loop != null) {
      boolean ran = waits.skip(loop);
      entry.waitLoop = loop.isWorthStopping() ? loop : null;
      if (ran) {
        return null;
      }
    } else if (entry.regionSize == 0 && isHot(entry)) {
      compiler.request(entry);
    }
    Region region = entry.region;
    if (region != null && Budget.of(cpu.cycleLimit - cpu.cycles, 0) >= region.entryBudget) {
      cache.promote(region);
      runCompiled(region);
      return null;
    }
    // Flat memory is reached without the page tables anyway.
    boolean finished =
        (entry.isDueForSample() && !bus.tables().isFlat())
            ? runBlockSampled()
            : interpreter.runBlock();
    BlockProfile next = finished ? entry.recordSuccessor(cpu.pc, profile) : null;
    compiler.installFinished();
    return next;
  }

  /**
   * Counts an arrival, unless it is among the last cycles of a slice, which are interpreted anyway.
   */
  private boolean isHot(BlockProfile entry) {
    boolean hot = entry.countdown <= 0;
    entry.countdown -= cpu.cycleLimit - cpu.cycles > SLICE_TAIL_CYCLES ? 1 : 0;
    return hot;
  }

  private boolean runBlockSampled() {
    interpreter.dataPath().setSampler(profile.accesses());
    try {
      return interpreter.runBlock();
    } finally {
      interpreter.dataPath().setSampler(null);
    }
  }

  private void runCompiled(Region first) {
    jitState.copyFromCpu();
    inCompiledCode = true;
    try {
      dispatch(first);
    } catch (ArrayIndexOutOfBoundsException | GuestFault notPlainMemory) {
      replaying = true;
    } finally {
      inCompiledCode = false;
    }
    jitState.copyToCpu();
    // Compiled code may have stopped at an interrupt that it could not take itself.
    interpreter.interruptLevelChanged();
  }

  private void dispatch(Region first) {
    JitState jitState = this.jitState;
    Region[] table = cache.table;
    long spare = Budget.of(spareCycles / 2, 0);
    Region region = first;
    do {
      int pc = region.run(jitState);
      Region next = table[RegionCache.indexOf(pc)];
      if (next.entry == pc) {
        jitState.pc = pc;
        region = next;
      } else {
        region = missed(region, pc);
      }
    } while (region != null && jitState.budget - spare >= region.entryBudget);
  }

  /**
   * Handles a result that the dispatch table has no region for. Returns one to go on with, if any.
   */
  private @Nullable Region missed(Region from, int result) {
    switch (result) {
      case Region.LEAVE -> {
        return jitState.handlers.resume() ? regionAt(jitState.pc) : null;
      }
      case Region.STACK_GUARD_FAILED -> recompileWithoutStackGuard(from);
      case Region.BELOW_FLOOR -> {
        cache.storeWasBelowFloor();
        mustInterpret = true;
      }
      case Region.MISPREDICTED -> {
        profile.at(from.entry).mispredictions++;
        profile.accesses().markMispredicted(jitState.mispredictedPc);
        cache.dropAt(jitState.mispredictedPc);
      }
      case Region.INTERPRET -> mustInterpret = true;
      default -> {
        jitState.pc = result;
        return regionAt(result);
      }
    }
    return null;
  }

  private @Nullable Region regionAt(int pc) {
    Region region = cache.table[RegionCache.indexOf(pc)];
    if (region.entry == pc) {
      return region;
    }
    BlockProfile entry = profile.find(pc);
    Region displaced = entry == null ? null : entry.region;
    if (displaced != null) {
      cache.promote(displaced);
    }
    return displaced;
  }

  private void recompileWithoutStackGuard(Region region) {
    BlockProfile entry = profile.at(region.entry);
    entry.stackGuardFailed = true;
    cache.dropRegionOf(entry);
  }

  /**
   * The timing model's worst stall is compiled into the tests of the budget. Code must be compiled
   * again when it grows, and is worth compiling again when it has shrunk.
   */
  private void checkTiming() {
    Assumptions assumptions = cache.assumptions();
    if (assumptions != null && assumptions.timing() != null) {
      int bound = assumptions.timing().worstStall();
      if (bound >= assumptions.worstStall()) {
        boundReachedAt = cpu.cycles;
      }
      if (bound > assumptions.worstStall() || cpu.cycles - boundReachedAt > SETTLED_CYCLES) {
        cache.dropAll();
      }
    }
  }

  private void accessedSlowly(int pc, int address, boolean write) {
    replaying = false;
    PageTables tables = bus.tables();
    // The access itself may have made the page fast, by growing the guest memory or by dropping
    // code.
    if (Bus.fastIndex(write ? tables.write() : tables.read(), address) < 0
        && profile.markSlow(pc)) {
      cache.dropAt(pc);
    }
  }
}
