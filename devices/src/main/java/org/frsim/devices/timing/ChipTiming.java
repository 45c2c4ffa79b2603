package org.frsim.devices.timing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Timing;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.Backplane;
import org.frsim.devices.cache.InstructionCache;
import org.frsim.devices.clock.ClockControl;
import org.frsim.devices.memory.MemoryInterface;
import org.jspecify.annotations.Nullable;

/**
 * Accurate timing for the whole chip: the cost of each instruction, from its interlock, its fetch
 * and its data accesses. {@link ChipPath} gives the same results more quickly for compiled code.
 */
public final class ChipTiming implements Timing {
  /** The most that the CPU itself adds: an interlock, and the penalty for bypassing the cache. */
  private static final int CPU_STALLS = 2;

  private static final int MAX_PHASES = 1 << 14;

  private final Machine machine;
  private final PipelineInfo table = new PipelineInfo();
  final AreaTable areas;
  final SdramRows rows = new SdramRows();
  final BusModel bus;
  final Fetcher fetcher;
  int hazard = PipelineInfo.NO_HAZARD;

  /** What the data accesses of the instruction under way have added. */
  int dataStall;

  /** The model's own clock: the cycles of the instructions that it has seen. */
  long elapsed;

  /**
   * While paths repeat remembered runs, this stands for most of the state of the bus and the
   * fetcher. Everything else must call {@link #leaveRememberedPhase} before it uses those.
   */
  @Nullable InternedPhase rememberedPhase;

  private final Map<List<Long>, InternedPhase> phases = new HashMap<>();

  /** The state in which the iteration of a wait loop started. */
  private @Nullable IterationStart iterationStart;

  private ChipTiming(Backplane backplane, InstructionCache cache, MemoryInterface memory) {
    machine = backplane.machine();
    areas = new AreaTable(backplane, memory);
    bus = new BusModel(areas, rows);
    fetcher = new Fetcher(cache, areas, bus);
  }

  public static void install(
      Backplane backplane, ClockControl clocks, InstructionCache cache, MemoryInterface memory) {
    ChipTiming timing = new ChipTiming(backplane, cache, memory);
    DeviceContext device = backplane.machine().newDevice("timing", "core manual 5.7");
    device.state(timing::visitState);
    device.onRestored(timing.areas::forgetPastSettings);
    device.onReset(level -> timing.clearPrefetchBuffer());
    clocks.onClocksChanged(timing::settingsChanged);
    memory.onChange(timing::settingsChanged);
    memory.onPrefetchCleared(timing::clearPrefetchBuffer);
    cache.onChange(timing.fetcher::settingsChanged);
    backplane.machine().setTiming(timing);
  }

  @Override
  public void accessed(int address, int size, boolean write) {
    leaveRememberedPhase();
    dataStall += stallOfAccess(address, size, write, elapsed + dataStall);
  }

  @Override
  public int retired(int pc, int word) {
    leaveRememberedPhase();
    long info = table.of(word);
    int last = pc + PipelineInfo.lastOffset(info);
    if (fetcher.mayBeStale(pc, last)) {
      fetcher.checkNotStale(pc, last);
    }
    int stall = dataStall + PipelineInfo.interlock(info, hazard);
    stall += stallOfFetch(pc, info, elapsed + stall);
    dataStall = 0;
    hazard = PipelineInfo.hazardLeft(info);
    elapsed += PipelineInfo.cycles(info) + stall;
    return stall;
  }

  @Override
  public Path pathOf(List<Executed> instructions) {
    return ChipPath.of(this, instructions);
  }

  @Override
  public int enteredInterrupt() {
    leaveRememberedPhase();
    int stall = dataStall;
    dataStall = 0;
    hazard = PipelineInfo.NO_HAZARD;
    elapsed += stall;
    return stall;
  }

  @Override
  public int worstStall() {
    return areas.worstStall() + CPU_STALLS;
  }

  @Override
  public void startIteration() {
    leaveRememberedPhase();
    iterationStart =
        new IterationStart(
            elapsed,
            hazard,
            fetcher.spareHalf,
            fetcher.misses(),
            bus.phaseAt(elapsed),
            rows.save());
  }

  /**
   * An iteration repeats if it left everything as it found it, apart from the time. It may have
   * changed the cache's LRU bits, but the same hits again would leave them as they are now.
   */
  @Override
  public long repeatableIterations() {
    leaveRememberedPhase();
    IterationStart start = Objects.requireNonNull(iterationStart);
    if (hazard != start.hazard
        || fetcher.spareHalf != start.spareHalf
        || fetcher.misses() != start.cacheMisses) {
      return 0;
    }
    if (bus.isUnusedSince(start.bus, start.elapsed)) {
      return Long.MAX_VALUE;
    }
    long period = elapsed - start.elapsed;
    return bus.isIn(start.bus, elapsed)
        ? rows.repeatableSince(start.rows, period, start.elapsed + start.bus.freeIn(), bus.freeAt())
        : 0;
  }

  @Override
  public void repeatIteration(long times) {
    IterationStart start = Objects.requireNonNull(iterationStart);
    long delay = times * (elapsed - start.elapsed);
    bus.delayChangesSince(start.bus, start.elapsed, delay);
    rows.delayChangesSince(start.rows, delay);
    elapsed += delay;
  }

  void leaveRememberedPhase() {
    if (rememberedPhase != null) {
      takeOn(rememberedPhase);
    }
  }

  InternedPhase presentPhase() {
    if (phases.size() == MAX_PHASES) {
      phases.clear();
    }
    BusModel.Phase present = bus.phaseAt(elapsed);
    List<Long> key = InternedPhase.keyOf(present, fetcher.spareHalf);
    InternedPhase phase = phases.get(key);
    if (phase == null) {
      phase = new InternedPhase(present, fetcher.spareHalf, phases.size());
      phases.put(key, phase);
    }
    return phase;
  }

  int stallOfAccess(int address, int size, boolean write, long now) {
    AreaCosts area = areas.at(address);
    return area == null
        ? areas.internalStall(address, size)
        : bounded(bus.stall(area, address & -size, size, write, now));
  }

  int stallOfFetch(int pc, long info, long now) {
    int last = pc + PipelineInfo.lastOffset(info);
    int stall = fetcher.stall(pc, now);
    if ((pc ^ last) >>> 2 != 0) {
      stall += fetcher.stall(last & -4, now + stall);
    }
    return bounded(stall);
  }

  private void takeOn(InternedPhase phase) {
    bus.takeOn(phase.bus, elapsed);
    fetcher.spareHalf = phase.spareHalf;
    rememberedPhase = null;
  }

  /**
   * Caps a stall at {@link #worstStall}, which a transfer begun under slower settings may exceed.
   */
  private int bounded(int stall) {
    return Math.min(stall, areas.worstStall() + 1);
  }

  private void settingsChanged() {
    areas.rebuild();
    fetcher.settingsChanged();
    machine.endSlice();
  }

  private void clearPrefetchBuffer() {
    leaveRememberedPhase();
    bus.clearBuffer();
  }

  private void visitState(StateVisitor state) {
    leaveRememberedPhase();
    hazard = state.i32("hazard", hazard);
    dataStall = state.i32("dataStall", dataStall, 0, Integer.MAX_VALUE);
    elapsed = state.i64("elapsed", elapsed);
    bus.visitState(state);
    fetcher.visitState(state);
  }

  private record IterationStart(
      long elapsed,
      int hazard,
      int spareHalf,
      long cacheMisses,
      BusModel.Phase bus,
      SdramRows.Saved rows) {}
}
