package org.frsim.devices.gpio;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.interrupt.ExternalInterrupts;

/**
 * The MB91460's 8-bit ports, as Fujitsu's headers lay them out. Bit b of port p is pin number 8p +
 * b. The signal of a peripheral that has been given a pin does not show on it.
 */
public final class Mb91460Ports {
  /** Its pins come from {@link #pinNames}. */
  public static final BlockType TYPE =
      BlockType.single("mb91460-ports", 0xF20, Mb91460Ports::new).as(BlockType.Role.PINS);

  private static final int PORTS = 32;
  private static final int PORTS_PER_GROUP = Integer.BYTES;

  private final Pads pads;
  private final Field inputsEnabled;
  private final List<Port> ports = new ArrayList<>();
  private final List<Runnable> enableListeners = new ArrayList<>();

  private Mb91460Ports(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "docs/mb91460.md");
    pads = new Pads(backplane, device, block, this::updateAll);
    Registers registers = backplane.registers(device, block);
    Register enable = registers.byteWide("PORTEN", 0x498).describedAs("Port input enables");
    enable.flag("CPORTEN", 1);
    inputsEnabled =
        enable.flag("GPORTEN", 0).onChange(() -> enableListeners.forEach(Runnable::run));
    for (int number = 0; number < PORTS; number++) {
      List<String> names = block.pinNames().subList(Byte.SIZE * number, Byte.SIZE * (number + 1));
      if (!String.join("", names).isEmpty()) {
        ports.add(new Port(registers, number));
      }
    }
    backplane.whenAllBuilt(() -> gateExternalInterrupts(backplane));
    device.onReset(level -> updateAll());
  }

  /**
   * The names of the pins, such as P24_2, given a mask of those that exist for each port from 0.
   */
  public static String[] pinNames(int... masks) {
    String[] names = new String[Byte.SIZE * PORTS];
    for (int pin = 0; pin < names.length; pin++) {
      int port = pin / Byte.SIZE;
      int bit = pin % Byte.SIZE;
      names[pin] = (masks[port] >> bit & 1) == 0 ? "" : "P" + twoDigits(port) + "_" + bit;
    }
    return names;
  }

  private static String twoDigits(int number) {
    return (number < 10 ? "0" : "") + number;
  }

  private void gateExternalInterrupts(Backplane backplane) {
    for (Block other : backplane.chip().blocks()) {
      ExternalInterrupts interrupts = backplane.find(other.name(), ExternalInterrupts.class);
      if (interrupts != null) {
        enableListeners.add(interrupts.gateInputsBy(inputsEnabled::isSet));
      }
    }
  }

  private void updateAll() {
    for (int group = 0; group < PORTS / PORTS_PER_GROUP; group++) {
      update(group);
    }
  }

  private void update(int group) {
    int outputs = 0;
    int levels = 0;
    int pullUps = 0;
    for (Port port : ports) {
      if (port.group == group) {
        outputs |= (port.direction.get() & ~port.function.get()) << port.shift;
        levels |= port.latch.get() << port.shift;
        pullUps |= (port.pullEnable.get() & port.pullsUp.get()) << port.shift;
      }
    }
    pads.drive(group, outputs, levels, pullUps);
  }

  private final class Port {
    private final Registers registers;
    private final int number;
    private final int group;
    private final int shift;
    private final Register latch;
    private final Register direction;
    private final Register function;
    private final Register pullEnable;
    private final Register pullsUp;

    Port(Registers registers, int number) {
      this.registers = registers;
      this.number = number;
      group = number / PORTS_PER_GROUP;
      shift = Byte.SIZE * (number % PORTS_PER_GROUP);
      Runnable changed = () -> update(group);
      latch = declare("PDR", 0x000, "data").steady().onWrite(changed);
      latch.field("D", 0, Byte.SIZE).reads(this::data).readsStoredWhenModified();
      declare("PDRD", 0xD00, "pin levels").readOnly().steady().reads(this::inputs);
      direction = declare("DDR", 0xD40, "direction; 1 is output").onWrite(changed);
      function = declare("PFR", 0xD80, "function; 1 is peripheral").onWrite(changed);
      declare("EPFR", 0xDC0, "second function");
      declare("PODR", 0xE00, "drive strength");
      declare("PILR", 0xE40, "input level");
      declare("EPILR", 0xE80, "second input level");
      pullEnable = declare("PPER", 0xEC0, "pull resistor enable").onWrite(changed);
      pullsUp = declare("PPCR", 0xF00, "pull direction; 1 is up").resetTo(0xFF).onWrite(changed);
    }

    private Register declare(String name, int base, String about) {
      return registers
          .byteWide(name + twoDigits(number), base + number)
          .describedAs("Port " + number + " " + about);
    }

    private int data() {
      return Pads.overlay(inputs(), direction.get(), latch.get());
    }

    private int inputs() {
      return inputsEnabled.isSet() ? pads.levels(group) >>> shift : 0;
    }
  }
}
