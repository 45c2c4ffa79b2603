package org.frsim.devices.dsu;

import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/**
 * The debug support unit's break cause, which the handler of vector 13 must clear (MB91403 manual
 * 1.5.6.3). Only an ICE sets it, so it reads 0. The manual gives it no name or fields, so it is not
 * declared as a register.
 */
public final class DebugSupportUnit implements BusTarget {
  public static final BlockType TYPE =
      BlockType.single("debug-support-unit", 1, DebugSupportUnit::new);

  private DebugSupportUnit(Backplane backplane, Block block) {
    backplane.place(block.address(), 1, this);
  }

  @Override
  public int read(int offset, int size, Access access) {
    return 0;
  }

  @Override
  public void write(int offset, int size, int value) {}
}
