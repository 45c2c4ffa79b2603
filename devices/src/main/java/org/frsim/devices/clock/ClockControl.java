package org.frsim.devices.clock;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Registers;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/** The clock control unit (core manual 4.9 to 4.11), whose parts share eight registers. */
public final class ClockControl {
  /** Its one vector is the time-base timer's. */
  public static final BlockType TYPE = BlockType.single("clock-control", 8, ClockControl::new);

  private final ClockTree tree;

  private ClockControl(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "core manual 4.10");
    Registers registers = backplane.registers(device, block);
    tree = new ClockTree(backplane, device, registers);
    TimeBase timeBase =
        new TimeBase(backplane.interrupt(block.vector(0)), device, registers, tree.baseClock());
    Watchdog watchdog = new Watchdog(backplane, device, registers, timeBase);
    new Standby(backplane, device, registers, tree, timeBase, watchdog);
  }

  /** Runs after any clock has changed its period. */
  public void onClocksChanged(Runnable action) {
    tree.onChange(action);
  }
}
