package org.frsim.devices.timing;

import java.util.Arrays;
import java.util.List;
import org.frsim.core.time.Clock;
import org.frsim.devices.Backplane;
import org.frsim.devices.memory.Area;
import org.frsim.devices.memory.BusCycles;
import org.frsim.devices.memory.MemoryInterface;
import org.jspecify.annotations.Nullable;

/** Maps an address to its area's costs. It is derived from the registers, so it is not saved. */
final class AreaTable {
  /** Areas start and end at multiples of 64 KB. */
  static final int PAGE_BITS = 16;

  private static final byte UNKNOWN = 0;
  private static final byte INTERNAL = 1;
  private static final int FIRST_AREA = 2;

  private final Backplane backplane;
  private final MemoryInterface memory;

  /** An index into {@code costs} for each 64 KB, filled in as they are reached. */
  private final byte[] pages = new byte[1 << (Integer.SIZE - PAGE_BITS)];

  private @Nullable AreaCosts[] costs = new AreaCosts[FIRST_AREA];
  private final int[] peripheralStalls = new int[5];
  private int worstStall;

  /** A bit for each chip select that may ever have been writable. */
  private int everWritable;

  private boolean prefetchSuspended;

  AreaTable(Backplane backplane, MemoryInterface memory) {
    this.backplane = backplane;
    this.memory = memory;
  }

  /** Returns null for an address inside the core, or one that no area covers. */
  @Nullable AreaCosts at(int address) {
    int index = pages[address >>> PAGE_BITS];
    return costs[index != UNKNOWN ? index : lookUp(address)];
  }

  /** The stall of an access outside all areas: only registers on the peripheral bus have one. */
  int internalStall(int address, int size) {
    return BusCycles.isOnPeripheralBus(address) ? peripheralStalls[size] : 0;
  }

  int worstStall() {
    return worstStall;
  }

  boolean isPrefetchSuspended() {
    return prefetchSuspended;
  }

  /** False for a ROM, whose code firmware cannot have changed. */
  boolean mayHaveBeenWritten(AreaCosts area) {
    return (everWritable >>> area.chipSelect & 1) != 0;
  }

  /** A restored board may have had any settings before it was saved. */
  void forgetPastSettings() {
    everWritable = -1;
  }

  void rebuild() {
    prefetchSuspended = memory.isPrefetchSuspended();
    if (backplane.machine().cpuClock().period() == 0) {
      return;
    }
    Arrays.fill(pages, UNKNOWN);
    Arrays.setAll(
        peripheralStalls,
        size -> toCpuCycles(BusCycles.onPeripheralBus(size), backplane.peripheralClock()) - 1);
    List<Area> areas = memory.areas();
    costs = new AreaCosts[FIRST_AREA + areas.size()];
    int longest = 0;
    int transfers = 1;
    for (int i = 0; i < areas.size(); i++) {
      Area area = areas.get(i);
      AreaCosts own =
          new AreaCosts(
              area,
              memory.cyclesOf(area),
              memory.sdram(),
              n -> toCpuCycles(n, backplane.busClock()));
      costs[FIRST_AREA + i] = own;
      everWritable |= own.writable ? 1 << own.chipSelect : 0;
      longest = Math.max(longest, own.longestTransfer());
      // An access may wait for one prefetch, then for those that bring the rest of its bytes.
      transfers = Math.max(transfers, area.prefetched() ? 1 + 4 / area.width() : 1);
    }
    worstStall = Math.max(peripheralStalls[4], (transfers + 1) * longest);
  }

  private int lookUp(int address) {
    Area area = memory.areaAt(address & -(1 << PAGE_BITS));
    int index = area == null ? INTERNAL : FIRST_AREA + memory.areas().indexOf(area);
    pages[address >>> PAGE_BITS] = (byte) index;
    return index;
  }

  private int toCpuCycles(int cycles, Clock clock) {
    return (int) -Math.floorDiv(-cycles * clock.period(), backplane.machine().cpuClock().period());
  }
}
