package org.frsim.devices.interrupt;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Signal;
import org.frsim.devices.Backplane;

/** The interrupt that software raises to switch tasks (core manual 6.4). */
public final class DelayedInterrupt {
  private DelayedInterrupt() {}

  public static void attach(Backplane backplane) {
    DeviceContext device = backplane.machine().newDevice("delayed", "core manual 6.4");
    Signal request = backplane.interrupt(Backplane.LAST_VECTOR);
    Register control = device.registers(backplane.coreIo(), 0x44).byteWide("DICR", 0);
    Field raised = control.describedAs("Delayed interrupt control").flag("DLYI", 0);
    raised.onChange(() -> request.set(raised.isSet()));
    device.onReset(level -> request.set(false));
  }
}
