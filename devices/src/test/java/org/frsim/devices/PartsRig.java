package org.frsim.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.Lanes;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Reset;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.chips.Chips;
import org.frsim.devices.chips.Mb91403;
import org.frsim.devices.flash.FlashChip;
import org.frsim.devices.flash.NorFlash;
import org.frsim.devices.gpio.Button;
import org.frsim.devices.gpio.Led;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.devices.i2c.Eeprom;
import org.frsim.devices.i2c.I2cBus;
import org.frsim.devices.i2c.Lm75;

/** The crypto engines, ports, External IF and I2C on a backplane with no CPU running. */
public final class PartsRig {
  public final Backplane backplane;
  public final Machine machine;
  public final Pins pins;
  public final I2cBus i2c;
  public final Eeprom eeprom;
  public final Eeprom smallEeprom;
  public final NorFlash flash;

  /** With CLKT at 33 MHz. */
  public PartsRig() {
    this(33_000_000);
  }

  public PartsRig(long busHertz) {
    ChipDescription chip = Mb91403.CHIP.withOnly("gpio", "exif", "i2c", "cipher", "hash", "dh");
    backplane = Chips.build(chip, 2 * busHertz, EngineKind.INTERPRETER, false);
    machine = backplane.machine();
    pins = backplane.connectors().pins();
    pins.add(new Led("green", pin("PA0"), true, "green"));
    pins.add(new Led("red", pin("PA1"), false, "red"));
    pins.add(new Button("up", pin("PA2"), true));
    pins.add(new Button("down", pin("INT7"), false));
    i2c = backplane.find(I2cBus.class);
    eeprom = new Eeprom(i2c, "eeprom", 0x50, 0x8000);
    smallEeprom = new Eeprom(i2c, "small", 0x54, 1024);
    pins.connect(pin("PB0"), new Lm75(i2c, "lm75", 0x48, 25).alarm());
    flash =
        new NorFlash(machine, "flash", new FlashChip(128 << 10, 16, FlashChip.Sectors.BOTTOM_BOOT));

    machine.reset(Reset.PIN);
  }

  public Pin pin(String name) {
    return pins.named(name);
  }

  public int read(int address, int size) {
    RegisterSpace area = areaOf(address);
    return area.read(address - area.usualAddress(), size, Access.READ);
  }

  public int read(int address) {
    return read(address, 4);
  }

  public void write(int address, int size, int value) {
    RegisterSpace area = areaOf(address);
    area.write(address - area.usualAddress(), size, value & Lanes.mask(size));
  }

  public void write(int address, int value) {
    write(address, 4, value);
  }

  public boolean interrupt(int number) {
    return backplane.externalInterrupt(number).isHigh();
  }

  public void passMicros(long micros) {
    passTicks(machine.scheduler().toTicks(1000 * micros));
  }

  public void passCycles(long busCycles) {
    passTicks(busCycles * backplane.busClock().period());
  }

  /** Fails if it takes over a second of board time. */
  public void await(BooleanSupplier condition) {
    Scheduler time = machine.scheduler();
    long deadline = time.now() + time.ticksPerSecond();
    for (passTicks(0); !condition.getAsBoolean(); passTicks(time.nextEventTime() - time.now())) {
      assertThat(time.nextEventTime()).as("the time of the next event").isLessThan(deadline);
    }
  }

  /** Each warning so far, as the rule's name and the detail. */
  public List<String> warnings() {
    return machine.rules().violations().stream()
        .map(found -> found.rule().id() + ": " + found.detail())
        .toList();
  }

  /** A new rig in this one's state. */
  public PartsRig fork() {
    PartsRig copy = new PartsRig();
    copy.machine.restore(machine.save());
    return copy;
  }

  private void passTicks(long ticks) {
    Scheduler time = machine.scheduler();
    long end = time.now() + ticks;
    do {
      time.advanceTo(Math.min(end, time.nextEventTime()));
      while (machine.ports().deliverOne(time.now())) {}
    } while (time.now() < end);
  }

  private RegisterSpace areaOf(int address) {
    return backplane.spaceOf(address, 1);
  }
}
