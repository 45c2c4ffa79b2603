package org.frsim.devices.timing;

import java.util.Arrays;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.devices.cache.InstructionCache;

/** What it costs to fetch code, a word at a time, through the cache and the bus. */
final class Fetcher implements Stateful {
  private static final int REMEMBERED_WORDS = 512;
  private static final int BLOCK_WORDS = 4;
  private static final int NONE = -1;

  private final InstructionCache cache;
  private final AreaTable areas;
  private final BusModel bus;

  /**
   * Words whose fetch is known to cost nothing and to change nothing, not even an LRU bit. This is
   * only a short cut, so it is not saved and may be forgotten at any time.
   */
  private final int[] freeWords = new int[REMEMBERED_WORDS];

  /** The second half of an uncached word, which came over the bus with the first. */
  int spareHalf = NONE;

  private long generation;
  private long epoch;
  private long misses;

  Fetcher(InstructionCache cache, AreaTable areas, BusModel bus) {
    this.cache = cache;
    this.areas = areas;
    this.bus = bus;
    forget();
  }

  boolean isFree(int address) {
    return freeWords[address >>> 2 & (REMEMBERED_WORDS - 1)] == address >>> 2;
  }

  /** It goes up whenever a word stops being known as free. */
  long generation() {
    return generation;
  }

  /** Counts the words taken into the cache. It is not saved. */
  long misses() {
    return misses;
  }

  boolean isCaching() {
    return cache.isCaching();
  }

  /** Counts the times that the cache's settings changed or it was restored. It is not saved. */
  long epoch() {
    return epoch;
  }

  /**
   * Checks the cached copy of an instruction, from its first half-word to its last, against memory.
   */
  void checkNotStale(int first, int last) {
    AreaCosts area = areas.at(first);
    if (area != null && area.cacheable && cache.isCaching()) {
      for (int offset = 0; offset <= last - first; offset += 2) {
        cache.checkNotStale(first, first + offset);
      }
    }
  }

  /** A quick test that spares most instructions {@link #checkNotStale}. */
  boolean mayBeStale(int first, int last, int firstHalf) {
    return cache.isCaching() && (last != first || cache.cachedHalf(first) != firstHalf);
  }

  void forget() {
    epoch++;
    generation++;
    Arrays.fill(freeWords, NONE);
  }

  /** The stall for an instruction whose first and last half-words are at these addresses. */
  int stall(int first, int last, long now) {
    int stall = stallForWord(first, now);
    return (first ^ last) >>> 2 == 0 ? stall : stall + stallForWord(last & -4, now + stall);
  }

  @Override
  public void visitState(StateVisitor state) {
    spareHalf = state.i32("spareHalf", spareHalf);
  }

  private int stallForWord(int address, long now) {
    if (isFree(address)) {
      return 0;
    }
    AreaCosts area = areas.at(address);
    if (area == null) {
      remember(address);
      return 0;
    }
    int penalty = cache.isCaching() ? 1 : 0;
    if (penalty != 0 && area.cacheable) {
      InstructionCache.Outcome outcome = cache.fetch(address & -4);
      if (outcome == InstructionCache.Outcome.NOT_TAKEN_IN) {
        penalty = 0;
      } else if (outcome != InstructionCache.Outcome.LOCKED_OUT) {
        misses += outcome == InstructionCache.Outcome.HIT ? 0 : 1;
        forgetRivalsOf(address);
        remember(address);
        return outcome == InstructionCache.Outcome.HIT
            ? 0
            : bus.stall(area, address & -4, 4, false, now);
      }
    }
    if (address == spareHalf) {
      spareHalf = NONE;
      return 0;
    }
    spareHalf = (address & 2) == 0 ? address + 2 : NONE;
    return penalty + bus.stall(area, address & -4, 4, false, now + penalty);
  }

  private void remember(int address) {
    replace(address >>> 2 & (REMEMBERED_WORDS - 1), address >>> 2);
  }

  private void replace(int index, int word) {
    generation += freeWords[index] == NONE ? 0 : 1;
    freeWords[index] = word;
  }

  /** Other blocks of the set are no longer the most recently used, and may be gone. */
  private void forgetRivalsOf(int address) {
    int stride = cache.bytesPerWay() >>> 2;
    for (int at = address >>> 2 & (stride - BLOCK_WORDS); at < REMEMBERED_WORDS; at += stride) {
      for (int i = at; i < at + BLOCK_WORDS; i++) {
        if (freeWords[i] >>> 2 != address >>> 4) {
          replace(i, NONE);
        }
      }
    }
  }
}
