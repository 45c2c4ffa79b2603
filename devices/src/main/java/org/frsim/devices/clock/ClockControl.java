package org.frsim.devices.clock;

import java.util.function.Function;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Registers;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/** The clock control unit (core manual 4.9 to 4.11), whose parts share eight registers. */
public final class ClockControl {
  /** Its one vector is the time-base timer's. */
  public static final BlockType TYPE = BlockType.single("clock-control", 8, ClockControl::fr71);

  /** The MB91460's, with another PLL. Its second vector is the PLL gear's. */
  public static final BlockType GEARED_TYPE =
      BlockType.single("geared-clock-control", 0x30, ClockControl::geared);

  private final ClockTree tree;
  private final Watchdog watchdog;

  private static ClockControl fr71(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "core manual 4.10");
    Registers registers = backplane.registers(device, block);
    return new ClockControl(
        backplane,
        block,
        device,
        Watchdog.Kind.FR71,
        tree -> new Fr71ClockSource(backplane, device, registers, tree));
  }

  private static ClockControl geared(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "docs/mb91460.md");
    return new ClockControl(
        backplane,
        block,
        device,
        Watchdog.Kind.MB91460,
        tree -> new GearedClockSource(backplane, block, device, tree));
  }

  private ClockControl(
      Backplane backplane,
      Block block,
      DeviceContext device,
      Watchdog.Kind kind,
      Function<ClockTree, ClockTree.Source> newSource) {
    Registers registers = backplane.registers(device, block);
    tree = new ClockTree(backplane, device, registers, newSource);
    TimeBase timeBase =
        new TimeBase(backplane.interrupt(block.vector(0)), device, registers, tree.baseClock());
    watchdog = new Watchdog(backplane, device, registers, timeBase, kind);
    new Standby(backplane, device, registers, tree, timeBase, watchdog);
  }

  /** Runs after any clock has changed its period. */
  public void onClocksChanged(Runnable action) {
    tree.onChange(action);
  }

  /** RSRR, without the side effect of reading it. */
  public int resetCauses() {
    return watchdog.causes();
  }

  Watchdog watchdog() {
    return watchdog;
  }

  ClockTree tree() {
    return tree;
  }
}
