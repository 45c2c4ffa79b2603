package org.frsim.devices.timing;

import org.frsim.devices.timing.SummedPath.Access;
import org.jspecify.annotations.Nullable;

/**
 * Times the data accesses of a path whose code costs nothing to fetch. The CPU waits for each
 * transfer, so what came before can delay only the first, and the rest follow at fixed distances.
 * Those are remembered for as long as the path reaches the same areas, no prefetch comes between
 * its transfers, and every SDRAM row that it needs is open.
 */
final class DataCosts {
  /** From {@link #stall}: nothing was done, as {@link RememberedRuns} suits the path better. */
  static final int DECLINED = -1;

  private static final int MANY_ACCESSES = 4;
  private static final int UNKNOWN = -1;

  // Some paths cannot be remembered, such as those that read ROM through the prefetch buffer.
  private static final int QUICK_TRIES = 4;
  private static final int RUNS_BETWEEN_TRIES = 64;

  private final ChipTiming timing;
  private final AreaTable areas;
  private final BusModel bus;
  private final SdramRows rows;
  private final SummedPath path;
  private final int count;

  /** The tries to remember a run since one was last of use. */
  private int failures;

  private int runsUntilNextTry;

  // What the remembered run depended on.
  private int interlock = UNKNOWN;
  private final int[] pages;
  private int firstPage;

  /** The SDRAM that it reaches, if any, and a bit for each access that goes there. */
  private @Nullable AreaCosts sdram;

  private int sdramAccesses;

  /** The area of its first transfer, or null if it does not use the bus. */
  private @Nullable AreaCosts firstArea;

  private boolean firstWrites;

  /** The cycles from the start of the path until it asks for that transfer. */
  private int firstAskedAfter;

  /** If that transfer has to wait longer, {@link ChipTiming} may cut its stall short. */
  private int longestDelay;

  /** The cycles from the start of the first transfer to the end of the last. */
  private int busyFor;

  /** Whether it leaves no gap between its transfers in which a prefetch could start. */
  private boolean keepsBusBusy;

  private @Nullable AreaCosts lastArea;
  private boolean lastWrites;

  /** What the accesses and the interlocks add if the first transfer starts at once. */
  private int leastStall;

  DataCosts(ChipTiming timing, SummedPath path) {
    this.timing = timing;
    this.path = path;
    areas = timing.areas;
    bus = timing.bus;
    rows = timing.rows;
    count = path.accesses.length;
    pages = new int[count];
  }

  void forget() {
    interlock = UNKNOWN;
  }

  /** As {@link org.frsim.core.cpu.Timing.Path#retired}, less what {@link ChipPath#finish} does. */
  int stall(int[] addresses, int firstInterlock) {

    int differences =
        (firstInterlock ^ interlock) | (firstPage ^ addresses[0] >>> AreaTable.PAGE_BITS);
    for (int i = 1; i < count; i++) {
      differences |= pages[i] ^ addresses[i] >>> AreaTable.PAGE_BITS;
    }
    long start = timing.elapsed + timing.dataStall;
    if (differences != 0) {
      if (runsUntilNextTry-- <= 0) {
        return workOutAndRemember(addresses, start, firstInterlock);
      }
      return count >= MANY_ACCESSES ? DECLINED : workOut(addresses, start, firstInterlock);
    }
    AreaCosts area = firstArea;
    AreaCosts last = lastArea;
    if (area == null || last == null) {
      return leastStall;
    }
    long asked = start + firstAskedAfter;
    boolean quiet = bus.endsPrefetchBy(asked) || keepsBusBusy;
    long begin = bus.startOf(area, firstWrites, asked);
    if (!quiet
        || begin - asked > longestDelay
        || (sdram != null && !hitsSdram(sdram, addresses, asked, begin + busyFor))) {
      return workOut(addresses, start, firstInterlock);
    }
    failures = 0;
    bus.endTransfer(last, lastWrites, begin + busyFor);
    return leastStall + (int) (begin - asked);
  }

  private boolean hitsSdram(AreaCosts area, int[] addresses, long from, long to) {
    for (int i = 0, rest = sdramAccesses; rest != 0; i++, rest >>>= 1) {
      if ((rest & 1) != 0 && !rows.isOpen(area, addresses[i])) {
        return false;
      }
    }
    rows.countHits();
    return rows.isBetweenRefreshes(area, from, to);
  }

  private int workOut(int[] addresses, long start, int firstInterlock) {
    int stall = 0;
    for (int i = 0; i < count; i++) {
      Access access = path.accesses[i];
      long now = start + stall + askedAfter(access, firstInterlock);
      stall += timing.stallOfAccess(addresses[i], access.size(), access.write(), now);
    }
    return stall + firstInterlock + path.innerInterlocks;
  }

  private int workOutAndRemember(int[] addresses, long start, int firstInterlock) {
    interlock = UNKNOWN;
    runsUntilNextTry = failures < QUICK_TRIES ? 0 : RUNS_BETWEEN_TRIES;
    failures = Math.min(QUICK_TRIES, failures + 1);
    if (!noteAreas(addresses, firstInterlock)) {
      return workOut(addresses, start, firstInterlock);
    }
    long asked = start + firstAskedAfter;
    boolean quiet = firstArea == null || bus.endsPrefetchBy(asked);
    boolean busy = true;
    long begin = firstArea == null ? asked : bus.startOf(firstArea, firstWrites, asked);
    long rowMisses = rows.misses();
    int stall = 0;
    boolean started = false;
    for (int i = 0; i < count; i++) {
      Access access = path.accesses[i];
      long now = start + stall + askedAfter(access, firstInterlock);
      if (areas.at(addresses[i]) != null) {
        busy &= !started || bus.freeAt() >= now;
        started = true;
      }
      stall += timing.stallOfAccess(addresses[i], access.size(), access.write(), now);
    }
    stall += firstInterlock + path.innerInterlocks;
    keepsBusBusy = busy;
    if ((quiet || busy) && begin - asked <= longestDelay && rows.misses() == rowMisses) {
      interlock = firstInterlock;
      leastStall = stall - (int) (begin - asked);
      busyFor = (int) (bus.freeAt() - begin);
    }
    return stall;
  }

  /** Returns false if the accesses' costs depend on more than their areas and SDRAM's rows. */
  private boolean noteAreas(int[] addresses, int firstInterlock) {
    firstArea = null;
    sdram = null;
    sdramAccesses = 0;
    longestDelay = 0;
    firstPage = addresses[0] >>> AreaTable.PAGE_BITS;
    for (int i = 0; i < count; i++) {
      AreaCosts area = areas.at(addresses[i]);
      pages[i] = addresses[i] >>> AreaTable.PAGE_BITS;
      // The core's registers, in the first page, differ in cost.
      if (area == null
          ? pages[i] == 0
          : !area.plain || (area.sdram && sdram != null && sdram != area)) {
        return false;
      }
      if (area != null) {
        note(area, i, firstInterlock);
      }
    }
    return true;
  }

  private void note(AreaCosts area, int index, int firstInterlock) {
    Access access = path.accesses[index];
    if (firstArea == null) {
      firstArea = area;
      firstWrites = access.write();
      firstAskedAfter = askedAfter(access, firstInterlock);
      longestDelay = areas.worstStall() - area.longestTransfer();
    }
    lastArea = area;
    lastWrites = access.write();
    if (area.sdram) {
      sdram = area;
      sdramAccesses |= 1 << index;
    }
  }

  /** The first instruction makes its accesses before its interlock is counted. */
  private static int askedAfter(Access access, int firstInterlock) {
    return access.cyclesBefore() + (access.step() == 0 ? 0 : firstInterlock);
  }
}
