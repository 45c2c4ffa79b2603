package org.frsim.devices.timing;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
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
 * Accurate timing for the whole chip. A compiled path whose code is all in the cache costs one
 * comparison and a few additions, besides its data accesses. With the cache off, a path costs what
 * it did the last time that it met the bus in the same phase, provided that it opened no row of
 * SDRAM then and need not now.
 */
public final class ChipTiming implements Timing {
  /** An interlock, and the cycle that the cache takes to find that it cannot help. */
  private static final int CPU_STALLS = 2;

  private static final int PAST_RUNS = 4;
  private static final int SHORTEST_SDRAM_ROW = 256;

  private final Machine machine;
  private final InstructionFacts table = new InstructionFacts();
  private final AreaTable areas;
  private final SdramRows rows = new SdramRows();
  private final BusModel bus;
  private final Fetcher fetcher;
  private int hazard = InstructionFacts.NO_HAZARD;

  /** What the data accesses of the instruction under way have added. */
  private int dataStall;

  /** The model's own clock: the cycles of the instructions that it has seen. */
  private long elapsed;

  /** The state in which the iteration of a wait loop started. */
  private @Nullable Checkpoint iterationStart;

  private ChipTiming(Backplane backplane, InstructionCache cache, MemoryInterface memory) {
    machine = backplane.machine();
    areas = new AreaTable(backplane, memory);
    bus = new BusModel(areas, memory, rows);
    fetcher = new Fetcher(cache, areas, bus);
  }

  public static void install(
      Backplane backplane, ClockControl clocks, InstructionCache cache, MemoryInterface memory) {
    ChipTiming timing = new ChipTiming(backplane, cache, memory);
    DeviceContext device = backplane.machine().newDevice("timing", "core manual 5.7");
    device.state(timing::visitState);
    device.onReset(level -> timing.bus.clearBuffer());
    clocks.onClocksChanged(timing::settingsChanged);
    memory.onChange(timing::settingsChanged);
    memory.onPrefetchCleared(timing.bus::clearBuffer);
    cache.onChange(timing.fetcher::forget);
    backplane.machine().setTiming(timing);
  }

  @Override
  public void accessed(int address, int size, boolean write) {
    dataStall += stallOfAccess(address, size, write, elapsed + dataStall);
  }

  @Override
  public int retired(int pc, int word) {
    long facts = table.of(word);
    int last = pc + InstructionFacts.lastOffset(facts);
    if (fetcher.mayBeStale(pc, last, word)) {
      fetcher.checkNotStale(pc, last);
    }
    return retire(pc, facts);
  }

  @Override
  public Path pathOf(List<Executed> instructions) {
    return new CompiledPath(instructions);
  }

  @Override
  public int enteredInterrupt() {
    int stall = dataStall;
    dataStall = 0;
    hazard = InstructionFacts.NO_HAZARD;
    elapsed += stall;
    return stall;
  }

  @Override
  public int worstStall() {
    return areas.worstStall() + CPU_STALLS;
  }

  @Override
  public void startIteration() {
    iterationStart =
        new Checkpoint(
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
    Checkpoint start = Objects.requireNonNull(iterationStart);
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
    Checkpoint start = Objects.requireNonNull(iterationStart);
    long delay = times * (elapsed - start.elapsed);
    bus.delayChangesSince(start.bus, start.elapsed, delay);
    rows.delayChangesSince(start.rows, delay);
    elapsed += delay;
  }

  private int stallOfAccess(int address, int size, boolean write, long now) {
    AreaCosts area = areas.at(address);
    return area == null
        ? areas.internalStall(address, size)
        : bounded(bus.stall(area, address & -size, size, write, now));
  }

  private int retire(int pc, long facts) {
    int stall = dataStall + InstructionFacts.interlock(facts, hazard);
    dataStall = 0;
    hazard = InstructionFacts.hazardLeft(facts);
    int last = pc + InstructionFacts.lastOffset(facts);
    if (!fetcher.isFree(pc) || !fetcher.isFree(last)) {
      stall += bounded(fetcher.stall(pc, last, elapsed + stall));
    }
    elapsed += InstructionFacts.cycles(facts) + stall;
    return stall;
  }

  /** A transfer begun under slower settings may outlast what the present ones allow. */
  private int bounded(int stall) {
    return Math.min(stall, areas.worstStall() + 1);
  }

  private void settingsChanged() {
    areas.rebuild();
    fetcher.forget();
    machine.endSlice();
  }

  private void visitState(StateVisitor state) {
    hazard = state.i32("hazard", hazard);
    dataStall = state.i32("dataStall", dataStall, 0, Integer.MAX_VALUE);
    elapsed = state.i64("elapsed", elapsed);
    bus.visitState(state);
    fetcher.visitState(state);
  }

  private record Checkpoint(
      long elapsed,
      int hazard,
      int spareHalf,
      long cacheMisses,
      BusModel.Phase bus,
      SdramRows.Saved rows) {}

  /**
   * A run of a path with the cache off: all that it depended on, and what came of it.
   *
   * @param codeRows an address in each row of SDRAM that it fetched or prefetched from, or null if
   *     neither its code nor its data reached SDRAM
   */
  @SuppressWarnings("ArrayRecordComponent") // Runs are never compared.
  private record PastRun(
      long generation,
      int lead,
      int spareHalfBefore,
      BusModel.Phase before,
      int[] pages,
      int @Nullable [] codeRows,
      int stall,
      int spareHalfAfter,
      BusModel.Phase after) {}

  private final class CompiledPath extends SummedPath {
    /** A path follows few others, so it meets the bus in few phases. */
    private final @Nullable PastRun[] pastRuns = new PastRun[PAST_RUNS];

    private int oldestRun;

    /** The fetcher's generation in which all the code was last found to be free. */
    private long freeIn = -1;

    /** The fetcher's epoch in which the code was checked. A change to the code drops the path. */
    private long checkedIn = -1;

    // The last run that found the bus idle and kept to one plain area. Any other such costs the
    // same.
    private @Nullable AreaCosts idleRunArea;
    private int idleRunInterlock;
    private int idleRunStall;
    private long idleRunEnd;

    CompiledPath(List<Executed> instructions) {
      super(instructions);
    }

    @Override
    public int retired(int[] addresses) {
      if (freeIn != fetcher.generation() && !isAllFree()) {
        return fetcher.isCaching() ? retireOneByOne(addresses) : retireUncached(addresses);
      }
      int interlock = InstructionFacts.interlock(first, hazard);
      if (accesses.length == 0) {
        return finish(dataStall + interlock + innerInterlocks);
      }
      int differences = 0;
      for (int i = 1; i < accesses.length; i++) {
        differences |= addresses[i] ^ addresses[0];
      }
      long start = elapsed + dataStall;
      AreaCosts area = areas.knownAt(addresses[0]);
      if (area == null
          || differences >>> AreaTable.PAGE_BITS != 0
          || !bus.isPlain(area)
          || !bus.isIdleBefore(start + accesses[0].cyclesBefore())) {
        return finish(dataStall + stallOfData(addresses, start, interlock));
      }
      if (area == idleRunArea && interlock == idleRunInterlock) {
        bus.endTransfer(area, accesses[accesses.length - 1].write(), start + idleRunEnd);
      } else {
        idleRunArea = area;
        idleRunInterlock = interlock;
        idleRunStall = stallOfData(addresses, start, interlock);
        idleRunEnd = bus.freeAt() - start;
      }
      return finish(dataStall + idleRunStall);
    }

    /** What the accesses and the interlocks add. */
    private int stallOfData(int[] addresses, long start, int interlock) {
      int stall = 0;
      for (int i = 0; i < accesses.length; i++) {
        Access access = accesses[i];
        long now = start + stall + access.cyclesBefore() + (access.step() == 0 ? 0 : interlock);
        stall += stallOfAccess(addresses[i], access.size(), access.write(), now);
      }
      return stall + interlock + innerInterlocks;
    }

    private int finish(int stall) {
      dataStall = 0;
      hazard = hazardLeft;
      elapsed += cycles + stall;
      return stall;
    }

    private boolean isAllFree() {
      if (checkedIn != fetcher.epoch()) {
        checkedIn = fetcher.epoch();
        for (int step = 0; step < pcs.length; step++) {
          fetcher.checkNotStale(pcs[step], pcs[step] + InstructionFacts.lastOffset(facts[step]));
        }
      }
      for (int step = 0; step < pcs.length; step++) {
        int pc = pcs[step];
        if (!fetcher.isFree(pc) || !fetcher.isFree(pc + InstructionFacts.lastOffset(facts[step]))) {
          return false;
        }
      }
      freeIn = fetcher.generation();
      return true;
    }

    private int retireUncached(int[] addresses) {
      int lead = 2 * dataStall + InstructionFacts.interlock(first, hazard);
      for (PastRun run : pastRuns) {
        if (run != null
            && run.spareHalfBefore == fetcher.spareHalf
            && run.lead == lead
            && run.generation == fetcher.generation()
            && bus.isIn(run.before, elapsed)
            && liesIn(run.pages, addresses)) {
          if (run.codeRows != null && !hitsSdram(run, run.codeRows, addresses)) {
            return retireOneByOne(addresses);
          }
          bus.repeat(run.before, run.after, elapsed);
          fetcher.spareHalf = run.spareHalfAfter;
          return finish(run.stall);
        }
      }
      return retireAndRemember(addresses, lead);
    }

    /** A run that reads data through the prefetch buffer depends on its very addresses. */
    private int retireAndRemember(int[] addresses, int lead) {
      int[] pages = new int[accesses.length];
      for (int i = 0; i < pages.length; i++) {
        AreaCosts area = areas.at(addresses[i]);
        if (area != null && area.prefetched) {
          return retireOneByOne(addresses);
        }
        pages[i] = addresses[i] >>> AreaTable.PAGE_BITS;
      }
      long start = elapsed;
      int spareHalf = fetcher.spareHalf;
      BusModel.Phase before = bus.phaseAt(start);
      rows.startLog();
      int stall = retireOneByOne(addresses);
      List<Integer> sdramHits = rows.endLog();
      if (sdramHits == null) {
        return stall;
      }
      pastRuns[oldestRun] =
          new PastRun(
              fetcher.generation(),
              lead,
              spareHalf,
              before,
              pages,
              sdramHits.isEmpty() ? null : codeRowsAmong(sdramHits, addresses),
              stall,
              fetcher.spareHalf,
              bus.phaseAt(start));
      oldestRun = (oldestRun + 1) % PAST_RUNS;
      return stall;
    }

    private int[] codeRowsAmong(List<Integer> sdramHits, int[] addresses) {
      for (int i = 0; i < accesses.length; i++) {
        if (!accesses[i].write() || isWritable(addresses[i])) {
          sdramHits.remove(Integer.valueOf(addresses[i] & -accesses[i].size()));
        }
      }
      Set<Integer> starts = new HashSet<>();
      for (int address : sdramHits) {
        starts.add(address & -SHORTEST_SDRAM_ROW);
      }
      return starts.stream().mapToInt(Integer::intValue).toArray();
    }

    private boolean isWritable(int address) {
      AreaCosts area = areas.at(address);
      return area != null && area.writable;
    }

    /**
     * Every transfer of a run starts between the times at which the bus is free before and after.
     */
    private boolean hitsSdram(PastRun run, int[] codeRows, int[] addresses) {
      long from = elapsed + run.before.freeIn();
      long to = elapsed + run.after.freeIn();
      return areHits(codeRows, codeRows.length, from, to)
          && areHits(addresses, accesses.length, from, to);
    }

    private boolean areHits(int[] addresses, int count, long from, long to) {
      for (int i = 0; i < count; i++) {
        AreaCosts area = areas.at(addresses[i]);
        if (area != null && area.sdram && !rows.isHit(area, addresses[i], from, to)) {
          return false;
        }
      }
      return true;
    }

    private static boolean liesIn(int[] pages, int[] addresses) {
      for (int i = 0; i < pages.length; i++) {
        if (pages[i] != addresses[i] >>> AreaTable.PAGE_BITS) {
          return false;
        }
      }
      return true;
    }

    private int retireOneByOne(int[] addresses) {
      int stall = 0;
      int next = 0;
      for (int step = 0; step < pcs.length; step++) {
        for (; next < accesses.length && accesses[next].step() == step; next++) {
          accessed(addresses[next], accesses[next].size(), accesses[next].write());
        }
        stall += retire(pcs[step], facts[step]);
      }
      return stall;
    }
  }
}
