package org.frsim.devices.memory;

import java.util.List;
import java.util.function.Supplier;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;
import org.frsim.devices.ChipRule;

/** SDRAM's geometry, power-on sequence and refresh (core manual 5.4.4, 5.4.10 and 5.7.3). */
public final class SdramControl {
  private static final int REFRESH_UNIT_CYCLES = 32;
  private static final int FEWEST_ROWS = 256;
  private static final int NO_REFRESH = 7;

  private final DeviceContext device;
  private final Supplier<List<Area>> areas;
  private final Runnable changed;
  private final Field pageSize;
  private final Field fourBanks;
  private final Field activeBanks;
  private final Field selfRefresh;
  private final Field interval;
  private final Field burstRefresh;
  private final Field rows;
  private final Field refreshTime;

  /** A bit for each chip select whose SDRAM has been through the power-on sequence. */
  private int started;

  private boolean refreshing;

  SdramControl(
      DeviceContext device, Registers registers, Supplier<List<Area>> areas, Runnable changed) {
    this.device = device;
    this.areas = areas;
    this.changed = changed;
    Register typeA = geometry(registers, "MCRA", 0x30);
    Register typeB = geometry(registers, "MCRB", 0x31);
    pageSize = typeA.fields().get(0);
    fourBanks = typeA.fields().get(2);
    activeBanks = typeA.fields().get(3);
    // They are one register at two addresses, and MCRA wins when one access writes both.
    typeA.onWrite(() -> copy(typeA, typeB));
    typeB.lockedWhen(typeB::isWrittenWithOthers).onWrite(() -> copy(typeB, typeA));

    Register control = registers.half("RCR", 0x44).describedAs("SDRAM refresh control");
    selfRefresh = control.flag("SELF", 15).describedAs("Self-refresh").readsZerosWhenModified();
    control.trigger("RRLD", 14, () -> refreshing = true).describedAs("Start the refresh counter");
    interval =
        control
            .field("RFINT", 8, 6)
            .describedAs("Refresh interval, in units of 32 cycles")
            .resetOnlyBy(Reset.SETTINGS);
    burstRefresh =
        control.flag("BRST", 7).describedAs("Refresh in bursts").resetOnlyBy(Reset.SETTINGS);
    rows =
        control
            .field("RFC", 4, 3)
            .describedAs("Number of rows to refresh")
            .prohibits(6)
            .resetOnlyBy(Reset.SETTINGS);
    control.trigger("PON", 3, this::powerOn).describedAs("Run the power-on sequence");
    refreshTime =
        control
            .field("TRC", 0, 3)
            .describedAs("Refresh cycle time, minus 4")
            .resetOnlyBy(Reset.SETTINGS);
    control.onWrite(changed);

    device.state(
        state -> {
          started = state.i32("sdramStarted", started);
          refreshing = state.bool("refreshing", refreshing);
        });
    device.onReset(
        level -> {
          refreshing = false;
          started = level == Reset.PIN ? 0 : started;
        });
  }

  /** The address bits that pick a column. */
  public int columnBits() {
    return 8 + Math.min(3, pageSize.get());
  }

  /** The address bits that pick a bank. */
  public int bankBits() {
    return fourBanks.isSet() ? 2 : 1;
  }

  /** How many banks may have a row open at once. */
  public int openBanks() {
    return activeBanks.get() + 1;
  }

  /** The bus cycles from one refresh to the next, or 0 if there are none. */
  public int refreshInterval() {
    return refreshing && rows.get() != NO_REFRESH
        ? interval.get() * REFRESH_UNIT_CYCLES * commandsPerRefresh()
        : 0;
  }

  /** The bus cycles that a refresh takes. */
  public int refreshCycles() {
    return (4 + refreshTime.get()) * commandsPerRefresh();
  }

  boolean hasStarted(int chipSelect) {
    return (started >>> chipSelect & 1) != 0;
  }

  boolean isSelfRefreshing() {
    return selfRefresh.isSet();
  }

  void leaveSelfRefresh() {
    selfRefresh.set(false);
    changed.run();
  }

  private int commandsPerRefresh() {
    return burstRefresh.isSet() ? FEWEST_ROWS << rows.get() : 1;
  }

  private static Register geometry(Registers registers, String name, int offset) {
    Register register = registers.byteWide(name, offset).resetOnlyBy(Reset.SETTINGS);
    register.describedAs("SDRAM geometry");
    register.field("PSZ", 4, 3).describedAs("Column address bits, minus 8").prohibits(4, 5, 6, 7);
    register.flag("WBST", 3).describedAs("Write in bursts");
    register.flag("BANK", 2).describedAs("Four banks instead of two");
    register.field("ABS", 0, 2).describedAs("Banks that can be open at once, minus 1");
    return register;
  }

  private void copy(Register from, Register to) {
    to.set(from.get());
    changed.run();
  }

  private void powerOn() {
    int reached = 0;
    for (Area area : areas.get()) {
      reached |= area.isSdram() ? 1 << area.chipSelect() : 0;
    }
    if (selfRefresh.isSet()) {
      device.broken(ChipRule.SDRAM_SETUP, "memif.RCR.PON set together with SELF");
    }
    // The manual forbids PON with SELF but names no outcome. Real firmware relies on the SDRAM
    // starting.
    if (reached == 0) {
      device.broken(ChipRule.SDRAM_SETUP, "memif.RCR.PON set before CSER enables an SDRAM area");
    } else {
      started |= reached;
    }
  }
}
