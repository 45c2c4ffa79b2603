package org.frsim.devices.timing;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.devices.cache.InstructionCache;
import org.frsim.devices.cache.InstructionCache.Outcome;

/** What it costs to fetch code, a word at a time, through the cache and the bus. */
final class Fetcher implements Stateful {
  /** Where a word of code comes from under the present settings. */
  enum Route {
    /** Memory inside the core, which never makes the CPU wait. */
    INTERNAL,
    CACHE,
    BUS
  }

  private static final int NONE = -1;

  private final InstructionCache cache;
  private final AreaTable areas;
  private final BusModel bus;

  /** The second half of an uncached word, which came over the bus with the first. */
  int spareHalf = NONE;

  // The rest serves only to avoid work, and is not saved.

  /** Goes up whenever anything changes that code which hit the cache may depend on. */
  long cacheVersion;

  /** Goes up whenever the settings of the cache, the bus or the clocks may have changed. */
  long settingsVersion;

  private long misses;

  /** The word fetched last, if fetching it again would cost nothing and change nothing. */
  private int freeWord = NONE;

  Fetcher(InstructionCache cache, AreaTable areas, BusModel bus) {
    this.cache = cache;
    this.areas = areas;
    this.bus = bus;
  }

  /** Counts the words taken into the cache. */
  long misses() {
    return misses;
  }

  void settingsChanged() {
    settingsVersion++;
    cacheChanged();
  }

  Route routeOf(int address) {
    AreaCosts area = areas.at(address);
    return area == null
        ? Route.INTERNAL
        : area.cacheable && cache.isCaching() ? Route.CACHE : Route.BUS;
  }

  /** Fetches words of one block, given as a bit for each, if all are in the cache. */
  boolean hits(int address, int words) {
    Outcome outcome = cache.fetchIfHeld(address, words);
    cacheVersion += outcome == Outcome.HIT_IN_OTHER_WAY ? 1 : 0;
    freeWord = NONE;
    return outcome != Outcome.MISS;
  }

  /** The stall for the word that holds the half-word at this address. */
  int stall(int address, long now) {
    return address >>> 2 == freeWord ? 0 : fetch(address, now);
  }

  /**
   * Checks the cached copy of an instruction, from its first half-word to its last, against memory.
   */
  void checkNotStale(int first, int last) {
    if (isWritableAndCached(first)) {
      for (int offset = 0; offset <= last - first; offset += 2) {
        cache.checkNotStale(first, first + offset);
      }
    }
  }

  /** A quick test that spares most instructions {@link #checkNotStale}. */
  boolean mayBeStale(int first, int last) {
    return isWritableAndCached(first)
        && (cache.differsFromMemory(first & -4)
            || ((first ^ last) >>> 2 != 0 && cache.differsFromMemory(last & -4)));
  }

  boolean isCaching() {
    return cache.isCaching();
  }

  static int bitOfWord(int address) {
    return 1 << (address >>> 2 & 3);
  }

  @Override
  public void visitState(StateVisitor state) {
    spareHalf = state.i32("spareHalf", spareHalf);
  }

  private int fetch(int address, long now) {
    AreaCosts area = areas.at(address);
    boolean caching = cache.isCaching();
    if (area == null || (caching && area.cacheable && hits(address, bitOfWord(address)))) {
      freeWord = address >>> 2;
      return 0;
    }
    Outcome outcome = caching && area.cacheable ? cache.fill(address & -4) : null;
    if (outcome == Outcome.MISS) {
      misses++;
      cacheChanged();
      freeWord = address >>> 2;
      return bus.stall(area, address & -4, 4, false, now);
    }
    if (address == spareHalf) {
      spareHalf = NONE;
      return 0;
    }
    spareHalf = (address & 2) == 0 ? address + 2 : NONE;
    int penalty = caching && outcome != Outcome.NOT_TAKEN_IN ? 1 : 0;
    return penalty + bus.stall(area, address & -4, 4, false, now + penalty);
  }

  private boolean isWritableAndCached(int address) {
    AreaCosts area = areas.at(address);
    return area != null && areas.mayHaveBeenWritten(area) && area.cacheable && cache.isCaching();
  }

  private void cacheChanged() {
    cacheVersion++;
    freeWord = NONE;
  }
}
