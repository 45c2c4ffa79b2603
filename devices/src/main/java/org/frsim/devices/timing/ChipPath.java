package org.frsim.devices.timing;

import java.util.Arrays;
import java.util.List;
import org.frsim.core.cpu.Timing;
import org.jspecify.annotations.Nullable;

/**
 * A path of compiled code under {@link ChipTiming}. It picks the quickest way to the result that
 * timing each instruction would give: {@link DataCosts} if all its code hits the cache, {@link
 * RememberedRuns} if none goes through the cache, and otherwise instruction by instruction.
 */
class ChipPath extends SummedPath {
  private static final int BLOCK_BYTES = 16;

  private final ChipTiming timing;
  private final Fetcher fetcher;
  private final @Nullable DataCosts data;
  private @Nullable RememberedRuns runs;
  private boolean uncached;

  /**
   * The cache blocks that it fetches from, in order: each block's address, with a bit for each word
   * used in the low bits. Null unless the cache or internal memory supplies all its code.
   */
  private int @Nullable [] blocks;

  private long settingsVersion = -1;

  /** While the cache stays at this version, all its code hits and changes no LRU bit. */
  private long cacheVersion = -1;

  private ChipPath(ChipTiming timing, List<Timing.Executed> instructions) {
    super(instructions);
    this.timing = timing;
    fetcher = timing.fetcher;
    data = accesses.length == 0 ? null : new DataCosts(timing, this);
  }

  /**
   * Any thread may call this. Both classes give the same results, so a stale setting is harmless.
   */
  static ChipPath of(ChipTiming timing, List<Timing.Executed> instructions) {
    boolean fetchOnly = timing.fetcher.isCaching();
    for (Timing.Executed instruction : instructions) {
      fetchOnly &= instruction.accesses().isEmpty();
    }
    return fetchOnly ? new FetchOnly(timing, instructions) : new ChipPath(timing, instructions);
  }

  @Override
  public int retired(int[] addresses) {
    if (cacheVersion == fetcher.cacheVersion) {
      return retireCached(addresses);
    }
    if (settingsVersion != fetcher.settingsVersion) {
      findRoutes();
      // Once is enough, since a change to the code drops the path.
      for (int step = 0; step < pcs.length; step++) {
        fetcher.checkNotStale(pcs[step], pcs[step] + PipelineInfo.lastOffset(info[step]));
      }
    }
    if (uncached && runs != null) {
      return runs.retire(addresses);
    }
    return hitsCache() ? retireCached(addresses) : retireOneByOne(addresses);
  }

  /** Works out every access and fetch in turn. */
  int retireOneByOne(int[] addresses) {
    timing.leaveRememberedPhase();
    long start = timing.elapsed;
    int stall = timing.dataStall;
    int interlock = PipelineInfo.interlock(first, timing.hazard);
    int next = 0;
    for (int step = 0; step < pcs.length; step++) {
      for (; next < accesses.length && accesses[next].step() == step; next++) {
        Access access = accesses[next];
        long now = start + access.cyclesBefore() + stall;
        stall += timing.stallOfAccess(addresses[next], access.size(), access.write(), now);
      }
      stall += interlock;
      interlock = 0;
      stall += timing.stallOfFetch(pcs[step], info[step], start + fetchedAfter[step] + stall);
    }
    return finish(stall + innerInterlocks);
  }

  /** Ends a run that added this stall, and returns the stall. */
  final int finish(int stall) {
    timing.dataStall = 0;
    timing.hazard = hazardLeft;
    timing.elapsed += cycles + stall;
    return stall;
  }

  private int retireCached(int[] addresses) {
    timing.leaveRememberedPhase();
    int interlock = PipelineInfo.interlock(first, timing.hazard);
    int stall = data == null ? interlock + innerInterlocks : data.stall(addresses, interlock);
    return stall == DataCosts.DECLINED ? retireByRuns(addresses) : finish(timing.dataStall + stall);
  }

  private int retireByRuns(int[] addresses) {
    if (runs == null) {
      runs = new RememberedRuns(timing, this);
    }
    return runs.retire(addresses);
  }

  /** Hits before a miss may be made again afterwards, since that leaves the same LRU bits. */
  private boolean hitsCache() {
    if (blocks == null) {
      return false;
    }
    long before = fetcher.cacheVersion;
    for (int block : blocks) {
      if (!fetcher.hits(block & -BLOCK_BYTES, block & (BLOCK_BYTES - 1))) {
        return false;
      }
    }
    cacheVersion = before;
    return true;
  }

  private void findRoutes() {
    settingsVersion = fetcher.settingsVersion;
    if (data != null) {
      data.forget();
    }
    int[] found = new int[2 * pcs.length];
    int count = 0;
    boolean usesBus = false;
    for (int i = 0; i < 2 * pcs.length; i++) {
      // An instruction lies in at most two words: those of its first and last half-words.
      int address = pcs[i / 2] + (i % 2) * PipelineInfo.lastOffset(info[i / 2]);
      Fetcher.Route route = fetcher.routeOf(address);
      usesBus |= route == Fetcher.Route.BUS;
      if (route == Fetcher.Route.CACHE) {
        if (count == 0 || ((found[count - 1] ^ address) & -BLOCK_BYTES) != 0) {
          found[count++] = address & -BLOCK_BYTES;
        }
        found[count - 1] |= Fetcher.bitOfWord(address);
      }
    }
    blocks = usesBus ? null : Arrays.copyOf(found, count);
    uncached = usesBus && count == 0;
    runs = uncached ? new RememberedRuns(timing, this) : null;
  }

  /** Cached code with no data access is the commonest case, so it has a method to itself. */
  private static final class FetchOnly extends ChipPath {
    FetchOnly(ChipTiming timing, List<Timing.Executed> instructions) {
      super(timing, instructions);
    }

    @Override
    public int retired(int[] addresses) {
      ChipTiming timing = super.timing;
      if (super.cacheVersion != super.fetcher.cacheVersion || timing.rememberedPhase != null) {
        return super.retired(addresses);
      }
      return finish(
          timing.dataStall + PipelineInfo.interlock(first, timing.hazard) + innerInterlocks);
    }
  }
}
