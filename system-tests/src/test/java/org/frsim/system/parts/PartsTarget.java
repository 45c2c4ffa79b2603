package org.frsim.system.parts;

import java.nio.ByteBuffer;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.device.Reset;
import org.frsim.core.port.InputPort;
import org.frsim.devices.Backplane;
import org.frsim.devices.exif.ExternalInterface;
import org.frsim.devices.gpio.Gpio;
import org.frsim.devices.i2c.Eeprom;
import org.frsim.devices.i2c.I2cBus;
import org.frsim.devices.i2c.Lm75;

/** Reads its input as a list of register accesses, port messages and waits. */
public final class PartsTarget {
  private PartsTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Backplane backplane = new Backplane(66_000_000, EngineKind.INTERPRETER);
    Machine machine = backplane.machine();
    new ExternalInterface(backplane, new Gpio(backplane, List.of(), List.of()));
    I2cBus bus = new I2cBus(backplane);
    new Eeprom(bus, "eeprom", 0x50, 512);
    new Lm75(bus, "lm75", 0x48, 25);
    machine.reset(Reset.PIN);
    List<InputPort> ports = List.copyOf(machine.ports().inputs().values());

    for (ByteBuffer steps = ByteBuffer.wrap(input); steps.remaining() >= 4; ) {
      int kind = steps.get() & 3;
      int where = steps.get() & 0xFF;
      int value = steps.getChar();
      switch (kind) {
        case 0 -> backplane.area(2).write(where & 7, 1, value & 0xFF);
        case 1 ->
            backplane
                .area(4)
                .write(where & 0x3C, 4, backplane.area(4).read(0, 4, Access.READ) ^ value);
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
