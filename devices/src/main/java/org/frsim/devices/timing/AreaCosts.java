package org.frsim.devices.timing;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.frsim.devices.memory.Area;
import org.frsim.devices.memory.BusCycles;
import org.frsim.devices.memory.SdramControl;

/** An area's {@link BusCycles} in CPU cycles, each rounded up, under the present settings. */
final class AreaCosts {
  private static final int LONGEST_BURST_BYTES = 32;

  final int chipSelect;
  final int width;
  final boolean cacheable;
  final boolean writable;
  final boolean prefetched;
  final boolean sdram;
  final boolean prechargesItself;

  /** Writable and not prefetched, as RAM usually is, so that each access is one transfer. */
  final boolean plain;

  /** The bytes that one prefetch reads. */
  final int prefetchUnit;

  /** The cycles of a read and of a write, indexed by the number of bytes. */
  final int[] read = new int[LONGEST_BURST_BYTES + 1];

  final int[] write = new int[5];
  final int select;
  final int turnAround;
  final int writeRecovery;
  final int activate;

  /**
   * The wait before an access to an open row. It is not 0 only because FCRAM with auto precharge
   * opens it each time.
   */
  final int rowHit;

  final int precharge;
  final int rowActive;
  final int refreshInterval;
  final int refresh;

  /** An SDRAM address holds the column in its lowest bits, and the bank above them. */
  final int columnBits;

  final int bankMask;
  final int openBanks;

  AreaCosts(Area area, BusCycles cycles, SdramControl control, IntUnaryOperator toCpuCycles) {
    chipSelect = area.chipSelect();
    width = area.width();
    cacheable = area.cacheable();
    writable = area.writable();
    prefetched = area.prefetched();
    sdram = area.isSdram();
    prechargesItself = area.prechargesItself();
    plain = writable && !prefetched;
    prefetchUnit = area.width() * area.burst();
    Arrays.setAll(read, bytes -> toCpuCycles.applyAsInt(cycles.read(bytes)));
    Arrays.setAll(write, bytes -> toCpuCycles.applyAsInt(cycles.write(bytes)));
    select = toCpuCycles.applyAsInt(cycles.select());
    turnAround = toCpuCycles.applyAsInt(cycles.turnAround());
    writeRecovery = toCpuCycles.applyAsInt(cycles.sdramWriteRecovery());
    activate = toCpuCycles.applyAsInt(cycles.activate());
    rowHit = prechargesItself ? activate : 0;
    precharge = toCpuCycles.applyAsInt(cycles.precharge());
    rowActive = toCpuCycles.applyAsInt(cycles.rowActive());
    refreshInterval = toCpuCycles.applyAsInt(control.refreshInterval());
    refresh = refreshInterval == 0 ? 0 : toCpuCycles.applyAsInt(control.refreshCycles());
    columnBits = control.columnBits() + Integer.numberOfTrailingZeros(width);
    bankMask = (1 << control.bankBits()) - 1;
    openBanks = control.openBanks();
  }

  /** The longest that one transfer holds the bus, with the idle cycles after it. */
  int longestTransfer() {
    int data = Math.max(write[4], read[Math.max(4, prefetched ? prefetchUnit : 0)]);
    return data
        + select
        + Math.max(turnAround, writeRecovery)
        + (sdram ? refresh + rowActive + precharge + activate : 0);
  }
}
