package org.frsim.devices.interrupt;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Signal;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/** The interrupt that software raises to switch tasks (core manual 6.4). */
public final class DelayedInterrupt {
  public static final BlockType TYPE =
      BlockType.single("delayed-interrupt", 1, DelayedInterrupt::new);

  private DelayedInterrupt(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "core manual 6.4");
    Signal request = backplane.interrupt(block.vector(0));
    Register control = backplane.registers(device, block).byteWide("DICR", 0);
    Field raised =
        control
            .describedAs("Delayed interrupt control")
            .flag("DLYI", 0)
            .describedAs("Request the interrupt");
    raised.onChange(() -> request.set(raised.isSet()));
    device.onReset(level -> request.set(false));
  }
}
