package org.frsim.devices.i2c;

import java.util.HashMap;
import java.util.Map;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.port.Ports;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.connector.I2cConnector;

/** The board's I2C bus, with the chip's interface and an outside master on it. */
public final class I2cBus {
  public static final BlockType TYPE = BlockType.single("i2c", 8, I2cBus::new);

  private static final int FIRST_ADDRESS = 0x08;
  private static final int LAST_ADDRESS = 0x77;

  private final Machine machine;
  private final BusLines lines;
  private final Map<Integer, String> owners = new HashMap<>();

  private I2cBus(Backplane backplane, Block block) {
    machine = backplane.machine();
    DeviceContext device = machine.newDevice(block.name(), "MB91403 manual chapter 5");
    lines = new BusLines(device);
    lines.add(new I2cController(backplane, block, device, lines));
    lines.add(new OutsideMaster(machine.newDevice("i2cmaster", "docs/board-parts.md"), lines));
    Ports ports = machine.ports();
    backplane
        .connectors()
        .add(new I2cConnector(ports.input("i2cmaster.in"), ports.output("i2cmaster.out")));
  }

  /** Puts a part at a run of 7-bit addresses. Its transfer state is saved with the device. */
  public void attach(DeviceContext device, int firstAddress, int addressCount, I2cPart part) {
    if (firstAddress < FIRST_ADDRESS
        || addressCount < 1
        || firstAddress > LAST_ADDRESS + 1 - addressCount) {
      throw new IllegalArgumentException("an I2C part's addresses are from 0x08 to 0x77");
    }
    for (int address = firstAddress; address < firstAddress + addressCount; address++) {
      String other = owners.putIfAbsent(address, device.name());
      if (other != null) {
        throw new IllegalArgumentException(
            "I2C address 0x" + Integer.toHexString(address) + " is taken by " + other);
      }
    }
    lines.add(new SlaveShifter(lines, device, firstAddress, addressCount, part));
  }

  Machine machine() {
    return machine;
  }
}
