package org.frsim.devices.i2c;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.time.Clock;
import org.frsim.devices.ChipRule;

/** CCR, CSR and FSR: the interface's enable bit and its speed (MB91403 manual 5.5.2 and 5.7.1). */
final class ClockSettings {
  private static final int LOWEST_BUS_HERTZ = 14_000_000;
  private static final int LOWEST_FAST_M = 9;

  final Field enabled;
  private final DeviceContext device;
  private final Clock busClock;
  private final Field fast;
  private final Field periodLow;
  private final Field periodHigh;

  ClockSettings(DeviceContext device, Registers registers, Clock busClock) {
    this.device = device;
    this.busClock = busClock;
    Register control =
        registers.byteWide("CCR", 2).describedAs("Clock control").widths(1).resetTo(0x80);
    control.onWrite(this::checkIfEnabled);
    fast = control.flag("HSM", 6).describedAs("High-speed mode");
    enabled = control.flag("EN", 5).describedAs("Enable the interface");
    periodLow = control.field("CS", 0, 5).describedAs("Part of the clock divider");
    Register extension =
        registers.byteWide("CSR", 5).describedAs("Extended clock select").widths(1);
    extension.field("TST", 6, 2).describedAs("Test mode");
    periodHigh = extension.field("CS", 0, 6).describedAs("Part of the clock divider");
    registers
        .byteWide("FSR", 6)
        .describedAs("Bus clock frequency select")
        .widths(1)
        .resetTo(1)
        .field("FS", 0, 4)
        .describedAs("Noise filter setting for the bus clock")
        .prohibits(0, 12, 13, 14, 15);
  }

  /** How long SCL is high or low, in bus clock cycles. The manual gives only the sum. */
  int halfPeriod(boolean high) {
    int m = m();
    return high ? (fast.isSet() ? m / 2 : m) + 2 : m;
  }

  void checkAsMaster() {
    checkBusClock();
    double hertz = busClock.hertz() / (halfPeriod(true) + halfPeriod(false));
    int limit = fast.isSet() ? 400_000 : 100_000;
    if (hertz > limit) {
      device.broken(
          ChipRule.I2C_CLOCK,
          periodLow.fullName()
              + " gives SCL "
              + (long) Math.ceil(hertz)
              + " Hz, over the mode's "
              + limit);
    }
  }

  private int m() {
    int select = (periodHigh.get() << 5) | periodLow.get();
    return select + (periodHigh.isSet() || fast.isSet() ? 1 : 65);
  }

  private void checkIfEnabled() {
    if (enabled.isSet()) {
      checkBusClock();
      if (m() < LOWEST_FAST_M) {
        device.broken(
            ChipRule.I2C_CLOCK,
            periodLow.fullName() + " gives m = " + m() + " in fast mode, which needs 9 or more");
      }
    }
  }

  private void checkBusClock() {
    if (busClock.hertz() < LOWEST_BUS_HERTZ) {
      device.broken(
          ChipRule.I2C_CLOCK,
          enabled.fullName()
              + " is set with CLKT at "
              + (long) busClock.hertz()
              + " Hz, under 14 MHz");
    }
  }
}
