package org.frsim.devices.gpio;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.jspecify.annotations.Nullable;

/**
 * The 8-bit ports of the MB91301 series, laid out as eCos's and Ghidra's register lists have them.
 * Port p has its data register at offset p. Their reset values are unknown; 0 is our choice.
 */
public final class BytePorts {
  /** Its first pins come from {@link #pinNames}. Any that follow belong to no port. */
  public static final BlockType TYPE =
      BlockType.single("byte-ports", 0x610, BytePorts::new).as(BlockType.Role.PINS);

  private static final int PORTS = 0x14;

  /** The ports below this one share their pins with the external bus. */
  private static final int FIRST_PERIPHERAL_PORT = 0x10;

  private static final int BUS_DIRECTIONS = 0x600;
  private static final int PERIPHERAL_DIRECTIONS = 0x400;
  private static final int PERIPHERAL_FUNCTIONS = 0x410;

  /** A 1 in {@code function} gives the pin to a peripheral, whose signal does not show on it. */
  private record Port(int number, Register data, Register direction, @Nullable Register function) {
    int group() {
      return number / Integer.BYTES;
    }

    int shift() {
      return Byte.SIZE * (number % Integer.BYTES);
    }

    int outputs() {
      return direction.get() & (function == null ? -1 : ~function.get());
    }
  }

  private final Pads pads;
  private final int groups;
  private final List<Port> ports = new ArrayList<>();

  private BytePorts(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "docs/chip.md");
    pads = new Pads(backplane, device, block, this::update);
    groups = (block.pinNames().size() + Integer.SIZE - 1) / Integer.SIZE;
    Registers registers = backplane.registers(device, block);
    for (int number = 0; number < PORTS; number++) {
      String firstPin = block.pinNames().get(Byte.SIZE * number);
      if (!firstPin.isEmpty()) {
        ports.add(declare(registers, number, firstPin.charAt(1)));
      }
    }
    device.onReset(level -> update());
  }

  /** The pins of the ports whose letters these are, by port number. A '.' is a missing port. */
  public static String[] pinNames(String letters) {
    String[] names = new String[Byte.SIZE * PORTS];
    for (int pin = 0; pin < names.length; pin++) {
      char letter = letters.charAt(pin / Byte.SIZE);
      names[pin] = letter == '.' ? "" : "P" + letter + pin % Byte.SIZE;
    }
    return names;
  }

  private Port declare(Registers registers, int number, char letter) {
    int peripheral = number - FIRST_PERIPHERAL_PORT;
    Register data = registers.byteWide("PDR" + letter, number);
    Register direction =
        registers.byteWide(
            "DDR" + letter,
            peripheral < 0 ? BUS_DIRECTIONS + number : PERIPHERAL_DIRECTIONS + peripheral);
    data.describedAs("Port " + letter + " data").onWrite(this::update);
    direction.describedAs("Port " + letter + " direction; 1 is output").onWrite(this::update);
    Register function = null;
    if (peripheral >= 0) {
      function = registers.byteWide("PFR" + letter, PERIPHERAL_FUNCTIONS + peripheral);
      function.describedAs("Port " + letter + " function; 1 is peripheral").onWrite(this::update);
    }
    Port port = new Port(number, data, direction, function);
    data.reads(
        () ->
            Pads.overlay(pads.levels(port.group()) >>> port.shift(), direction.get(), data.get()));
    return port;
  }

  private void update() {
    for (int group = 0; group < groups; group++) {
      int outputs = 0;
      int levels = 0;
      for (Port port : ports) {
        if (port.group() == group) {
          outputs |= port.outputs() << port.shift();
          levels |= port.data().get() << port.shift();
        }
      }
      pads.drive(group, outputs, levels);
    }
  }
}
