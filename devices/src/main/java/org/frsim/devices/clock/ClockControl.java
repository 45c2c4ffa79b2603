package org.frsim.devices.clock;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Registers;
import org.frsim.devices.Backplane;

/** The clock control unit (core manual 4.9 to 4.11), whose parts share eight registers. */
public final class ClockControl {
  private static final int BASE = 0x480;

  private final ClockTree tree;
  private final Standby standby;

  public ClockControl(Backplane backplane) {
    DeviceContext device = backplane.machine().newDevice("clock", "core manual 4.10");
    Registers registers = device.registers(backplane.coreIo(), BASE);
    tree = new ClockTree(backplane, device, registers);
    TimeBase timeBase = new TimeBase(backplane, device, registers, tree.baseClock());
    Watchdog watchdog = new Watchdog(backplane, device, registers, timeBase);
    standby = new Standby(backplane, device, registers, tree, timeBase, watchdog);
  }

  /** Runs after any clock has changed its period. */
  public void onClocksChanged(Runnable action) {
    tree.onChange(action);
  }

  /** Runs as the chip enters stop mode. */
  public void onStop(Runnable action) {
    standby.onStop(action);
  }
}
