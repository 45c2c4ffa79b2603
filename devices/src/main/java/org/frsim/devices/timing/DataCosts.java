package org.frsim.devices.timing;

import org.frsim.devices.timing.SummedPath.Access;
import org.jspecify.annotations.Nullable;

/**
 * Times the data accesses of a path whose code costs nothing to fetch. The CPU waits for each
 * transfer, so what came before can delay only the first, and the rest follow at fixed distances.
 * Those are remembered for as long as the path reaches the same areas, nothing is being prefetched,
 * and every SDRAM row that it needs is open.
 */
final class DataCosts {
  private static final int UNKNOWN = -1;

  private final ChipTiming timing;
  private final AreaTable areas;
  private final BusModel bus;
  private final SdramRows rows;
  private final SummedPath path;
  private final int count;

  // What the remembered run depended on.
  private int interlock = UNKNOWN;
  private final int[] pages;
  private final @Nullable AreaCosts[] areasReached;
  private boolean usesSdram;

  /** The area of its first transfer, or null if it does not use the bus. */
  private @Nullable AreaCosts firstArea;

  private boolean firstWrites;

  /** The cycles from the start of the path until it asks for that transfer. */
  private int firstAskedAfter;

  /** The cycles from the start of the first transfer to the end of the last. */
  private int busyFor;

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
    areasReached = new AreaCosts[count];
  }

  void forget() {
    interlock = UNKNOWN;
  }

  /** As {@link org.frsim.core.cpu.Timing.Path#retired}, less what {@link ChipPath#finish} does. */
  int stall(int[] addresses) {
    int firstInterlock = InstructionFacts.interlock(path.first, timing.hazard);
    if (count == 0) {
      return firstInterlock + path.innerInterlocks;
    }
    int differences = firstInterlock ^ interlock;
    for (int i = 0; i < count; i++) {
      differences |= pages[i] ^ addresses[i] >>> AreaTable.PAGE_BITS;
    }
    long start = timing.elapsed + timing.dataStall;
    if (differences != 0) {
      return workOutAndRemember(addresses, start, firstInterlock);
    }
    AreaCosts area = firstArea;
    AreaCosts last = lastArea;
    if (area == null || last == null) {
      return leastStall;
    }
    long asked = start + firstAskedAfter;
    long begin = bus.startOf(area, firstWrites, asked);
    if (!bus.isQuiet(asked) || (usesSdram && !hitsSdram(addresses, asked, begin + busyFor))) {
      return workOut(addresses, start, firstInterlock);
    }
    bus.endTransfer(last, lastWrites, begin + busyFor);
    return leastStall + (int) (begin - asked);
  }

  private boolean hitsSdram(int[] addresses, long from, long to) {
    for (int i = 0; i < count; i++) {
      AreaCosts area = areasReached[i];
      if (area != null && area.sdram && !rows.isHit(area, addresses[i], from, to)) {
        return false;
      }
    }
    return true;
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
    firstArea = null;
    usesSdram = false;
    for (int i = count - 1; i >= 0; i--) {
      AreaCosts area = areas.at(addresses[i]);
      if (area == null ? addresses[i] >>> AreaTable.PAGE_BITS == 0 : !area.plain) {
        return workOut(addresses, start, firstInterlock);
      }
      pages[i] = addresses[i] >>> AreaTable.PAGE_BITS;
      areasReached[i] = area;
      if (area != null) {
        if (firstArea == null) {
          lastArea = area;
          lastWrites = path.accesses[i].write();
        }
        usesSdram |= area.sdram;
        firstArea = area;
        firstWrites = path.accesses[i].write();
        firstAskedAfter = askedAfter(path.accesses[i], firstInterlock);
      }
    }
    long asked = start + firstAskedAfter;
    long begin = firstArea == null ? asked : bus.startOf(firstArea, firstWrites, asked);
    boolean quiet = firstArea == null || bus.isQuiet(asked);
    long rowMisses = rows.misses();
    int stall = workOut(addresses, start, firstInterlock);
    if (quiet && rows.misses() == rowMisses) {
      interlock = firstInterlock;
      leastStall = stall - (int) (begin - asked);
      busyFor = (int) (bus.freeAt() - begin);
    }
    return stall;
  }

  /** The first instruction makes its accesses before its interlock is counted. */
  private static int askedAfter(Access access, int firstInterlock) {
    return access.cyclesBefore() + (access.step() == 0 ? 0 : firstInterlock);
  }
}
