package org.frsim.emulation.board;

import java.util.List;
import org.frsim.devices.i2c.Eeprom;
import org.frsim.devices.i2c.I2cBus;
import org.frsim.devices.i2c.Lm75;
import org.frsim.emulation.yaml.Node;

/** Builds a board file's {@code i2c}. */
final class I2cParts {
  private I2cParts() {}

  static void build(BoardLayout layout, Node board) {
    for (Node.Entry entry : Values.named(board, "i2c")) {
      I2cBus bus = layout.backplane.find(I2cBus.class);
      if (bus == null) {
        throw entry.key().error("'" + entry.name() + "' needs a chip with an I2C bus");
      }
      add(layout, bus, layout.claimName(entry), entry.value());
    }
  }

  private static void add(BoardLayout layout, I2cBus i2c, String name, Node node) {
    node.allowKeys("type", "address", "size", "raw", "file", "temperature", "alarm");
    int address = (int) node.get("address").number(0x08, 0x77);
    if (node.get("type").oneOf(List.of("eeprom", "lm75")).equals("eeprom")) {
      node.allowKeys("type", "address", "size", "raw", "file");
      int size = Values.powerOfTwoSize(node.get("size"), 128, 0x10000);
      Eeprom eeprom = Values.built(node, () -> new Eeprom(i2c, name, address, size));
      node.find("raw")
          .ifPresent(raw -> layout.rawLoads.add(() -> eeprom.load(Values.bytes(raw, size))));
      layout.backWithFile(node, eeprom);
    } else {
      node.allowKeys("type", "address", "temperature", "alarm");
      double celsius = node.find("temperature").map(I2cParts::celsius).orElse(25.0);
      Lm75 sensor = Values.built(node, () -> new Lm75(i2c, name, address, celsius));
      node.find("alarm").ifPresent(pin -> layout.connect(pin, sensor.alarm()));
    }
  }

  private static double celsius(Node node) {
    double celsius =
        node.text().matches("-?\\d{1,3}(\\.\\d{1,3})?")
            ? Double.parseDouble(node.text())
            : Double.NaN;
    if (!(celsius >= -55 && celsius <= 125)) {
      throw node.expected("degrees Celsius from -55 to 125");
    }
    return celsius;
  }
}
