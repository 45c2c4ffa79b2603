package org.frsim.devices.timing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Times a path whose cost depends on all the state of the bus: one whose code comes over the bus,
 * or whose data accesses meet prefetches. A path follows few others, so it meets the bus in few
 * phases. A run from each is remembered with its cost and the phase that it led to, which turns a
 * loop into steps of a state machine. Runs that open an SDRAM row are always worked out afresh.
 */
final class RememberedRuns {
  private static final int MAX_RUNS = 8;

  /** Remembering is slow, so once the table is full only one in this many misses replaces a run. */
  private static final int MISSES_PER_REPLACEMENT = 64;

  private static final int SHORTEST_SDRAM_ROW = 256;

  /** What a run depended on, and what came of it. Times are counted from its start. */
  private static final class Run {
    final InternedPhase from;
    final int lead;

    /** For each data access, an address and the bits of it that matter. */
    final int[] addressesAndMasks;

    InternedPhase to;
    int stall;
    BusModel.Phase after;
    boolean movesHead;
    boolean prefetches;

    /** An address in each SDRAM row that it fetched from, or null if it did not reach SDRAM. */
    int @Nullable [] codeRows;

    Run(InternedPhase from, int lead, int[] addressesAndMasks) {
      this.from = from;
      this.lead = lead;
      this.addressesAndMasks = addressesAndMasks;
      to = from;
      after = from.bus;
    }

    boolean suits(int actualLead, int[] addresses) {
      int differences = lead ^ actualLead;
      int[] expected = addressesAndMasks;
      for (int i = 0; i < expected.length; i += 2) {
        differences |= (addresses[i >> 1] ^ expected[i]) & expected[i + 1];
      }
      return differences == 0;
    }
  }

  private final ChipTiming timing;
  private final ChipPath path;

  /** A run's usual place is given by the number of its first phase. */
  private final @Nullable Run[] runs = new Run[MAX_RUNS];

  private int misses;

  RememberedRuns(ChipTiming timing, ChipPath path) {
    this.timing = timing;
    this.path = path;
  }

  /** As {@link org.frsim.core.cpu.Timing.Path#retired}. */
  int retire(int[] addresses) {
    int lead = 2 * timing.dataStall + PipelineInfo.interlock(path.first, timing.hazard);
    InternedPhase phase = timing.rememberedPhase;
    Run run = phase == null ? null : runs[phase.number & (MAX_RUNS - 1)];
    if (run == null || run.from != phase || !run.suits(lead, addresses)) {
      run = search(lead, addresses);
      if (run == null) {
        return retireAndRemember(lead, addresses);
      }
    }
    if (run.codeRows != null && !hitsSdram(run, run.codeRows, addresses)) {
      return path.retireOneByOne(addresses);
    }
    timing.bus.repeatTimes(run.after, run.movesHead, run.prefetches, timing.elapsed);
    timing.rememberedPhase = run.to;
    return path.finish(run.stall);
  }

  private @Nullable Run search(int lead, int[] addresses) {
    InternedPhase phase = timing.rememberedPhase;
    for (int i = 0; phase != null && i < MAX_RUNS; i++) {
      Run run = runs[i];
      if (run != null && run.from == phase && run.suits(lead, addresses)) {
        return run;
      }
    }
    timing.leaveRememberedPhase();
    for (Run run : runs) {
      if (run != null
          && run.from.spareHalf == timing.fetcher.spareHalf
          && timing.bus.isIn(run.from.bus, timing.elapsed)
          && run.suits(lead, addresses)) {
        return run;
      }
    }
    return null;
  }

  private int retireAndRemember(int lead, int[] addresses) {
    // A path that keeps missing, as one that looks up a table in ROM does, is seldom remembered.
    if (++misses > 2 * MAX_RUNS && misses % MISSES_PER_REPLACEMENT != 0) {
      return path.retireOneByOne(addresses);
    }
    long start = timing.elapsed;
    BusModel.Phase before = timing.bus.phaseAt(start);
    Run run = new Run(timing.presentPhase(), lead, whatMatters(addresses));
    timing.rows.startLog();
    run.stall = path.retireOneByOne(addresses);
    List<Integer> sdramHits = timing.rows.endLog();
    if (sdramHits != null) {
      run.to = timing.presentPhase();
      run.after = timing.bus.phaseAt(start);
      run.movesHead = run.after.headMovedIn() != before.headMovedIn();
      run.prefetches = run.after.lastUnitReadyIn() != before.lastUnitReadyIn();
      run.codeRows = sdramHits.isEmpty() ? null : codeRowsAmong(sdramHits, addresses);
      runs[placeFor(run)] = run;
    }
    return run.stall;
  }

  private int placeFor(Run run) {
    for (int i = 0; i < MAX_RUNS; i++) {
      int place = (run.from.number + i) & (MAX_RUNS - 1);
      if (runs[place] == null) {
        return place;
      }
    }
    return (run.from.number + misses / MISSES_PER_REPLACEMENT % 2) & (MAX_RUNS - 1);
  }

  /** The area decides an access's cost, except in the prefetch buffer and among the registers. */
  private int[] whatMatters(int[] addresses) {
    int[] addressesAndMasks = new int[2 * path.accesses.length];
    for (int i = 0; i < path.accesses.length; i++) {
      AreaCosts area = timing.areas.at(addresses[i]);
      boolean exact = area == null ? addresses[i] >>> AreaTable.PAGE_BITS == 0 : area.prefetched;
      addressesAndMasks[2 * i] = addresses[i];
      addressesAndMasks[2 * i + 1] = exact ? -1 : -1 << AreaTable.PAGE_BITS;
    }
    return addressesAndMasks;
  }

  private int[] codeRowsAmong(List<Integer> sdramHits, int[] addresses) {
    for (int i = 0; i < path.accesses.length; i++) {
      AreaCosts area = timing.areas.at(addresses[i]);
      if (area != null && (area.writable || !path.accesses[i].write()) && !area.prefetched) {
        sdramHits.remove(Integer.valueOf(addresses[i] & -path.accesses[i].size()));
      }
    }
    return sdramHits.stream()
        .mapToInt(address -> address & -SHORTEST_SDRAM_ROW)
        .distinct()
        .toArray();
  }

  /** Every transfer of a run starts between the times at which the bus is free before and after. */
  private boolean hitsSdram(Run run, int[] codeRows, int[] addresses) {
    timing.rows.countHits();
    long from = timing.elapsed + run.from.bus.freeIn();
    long to = timing.elapsed + run.after.freeIn();
    return areHits(codeRows, codeRows.length, from, to)
        && areHits(addresses, path.accesses.length, from, to);
  }

  private boolean areHits(int[] addresses, int count, long from, long to) {
    for (int i = 0; i < count; i++) {
      AreaCosts area = timing.areas.at(addresses[i]);
      if (area != null && area.sdram && !timing.rows.isHit(area, addresses[i], from, to)) {
        return false;
      }
    }
    return true;
  }
}
