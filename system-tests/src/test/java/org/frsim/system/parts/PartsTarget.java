package org.frsim.system.parts;

import java.nio.ByteBuffer;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Reset;
import org.frsim.core.port.InputPort;
import org.frsim.devices.Backplane;
import org.frsim.devices.chips.Chips;
import org.frsim.devices.chips.Mb91403;
import org.frsim.devices.i2c.Eeprom;
import org.frsim.devices.i2c.I2cBus;
import org.frsim.devices.i2c.Lm75;

/** Reads its input as a list of register accesses, port messages and waits. */
public final class PartsTarget {
  private PartsTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Backplane backplane =
        Chips.build(
            Mb91403.CHIP.withOnly("gpio", "exif", "i2c"),
            66_000_000,
            EngineKind.INTERPRETER,
            false);
    Machine machine = backplane.machine();
    RegisterSpace i2c = backplane.spaceOf(0x010F0000, 1);
    RegisterSpace exif = backplane.spaceOf(0x01140000, 1);
    I2cBus bus = backplane.find(I2cBus.class);
    new Eeprom(bus, "eeprom", 0x50, 512);
    new Lm75(bus, "lm75", 0x48, 25);
    machine.reset(Reset.PIN);
    List<InputPort> ports = List.copyOf(machine.ports().inputs().values());

    for (ByteBuffer steps = ByteBuffer.wrap(input); steps.remaining() >= 4; ) {
      int kind = steps.get() & 3;
      int where = steps.get() & 0xFF;
      int value = steps.getChar();
      switch (kind) {
        case 0 -> i2c.write(where & 7, 1, value & 0xFF);
        case 1 -> exif.write(where & 0x3C, 4, exif.read(0, 4, Access.READ) ^ value);
        case 2 -> {
          byte[] message = new byte[Math.min(value, steps.remaining())];
          steps.get(message);
          ports.get(where % ports.size()).deliver(message);
        }
        default ->
            machine
                .scheduler()
                .advanceTo(machine.scheduler().now() + value * backplane.busClock().period());
      }
    }
    machine.restore(machine.save());
  }
}
