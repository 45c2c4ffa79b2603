package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Window;
import org.frsim.core.device.Signal;
import org.frsim.devices.Backplane;
import org.frsim.devices.crypto.CryptoEngines;
import org.frsim.devices.exif.ExternalInterface;
import org.frsim.devices.gpio.Button;
import org.frsim.devices.gpio.Gpio;
import org.frsim.devices.gpio.Led;
import org.frsim.devices.i2c.Eeprom;
import org.frsim.devices.i2c.I2cBus;
import org.frsim.devices.i2c.Lm75;
import org.frsim.devices.lan.Lan;
import org.frsim.devices.lan.LinkMode;
import org.frsim.devices.memory.Attachment;
import org.frsim.emulation.yaml.Node;

/** The blocks that the MB91403 adds to the core, and the parts that a board wires to them. */
final class Mb91403Blocks {
  /** The sections of a board file that need these blocks. */
  static final List<String> SECTIONS = List.of("i2c", "leds", "buttons", "link");

  private static final List<String> COLOURS =
      List.of("red", "green", "blue", "yellow", "orange", "white");
  private static final int AREA_BYTES = 0x10000;

  private final Chassis chassis;
  private final Gpio gpio;
  private final I2cBus i2c;

  Mb91403Blocks(Chassis chassis, Node board) {
    this.chassis = chassis;
    Backplane backplane = chassis.backplane;
    attachArea(2, AREA_BYTES, 1);
    attachArea(3, 4 * AREA_BYTES, 4);
    attachArea(4, AREA_BYTES, 4);
    attachArea(5, AREA_BYTES, 4);
    Lan.attach(backplane);
    gpio = new Gpio(backplane, leds(board), buttons(board));
    new ExternalInterface(backplane, gpio);
    i2c = new I2cBus(backplane);
    CryptoEngines.install(backplane);

    board.find("link").ifPresent(this::setUpLink);
    for (Node.Entry entry : Values.named(board, "i2c")) {
      addI2cPart(chassis.claimName(entry), entry.value());
    }
  }

  Gpio gpio() {
    return gpio;
  }

  private void attachArea(int chipSelect, int size, int width) {
    BusTarget registers = chassis.backplane.area(chipSelect);
    chassis.attachOnChip(
        chipSelect,
        new Attachment(
            Attachment.Kind.ON_CHIP,
            size,
            width,
            (start, bytes) -> Window.device(start, bytes, registers)));
  }

  private static List<Led> leds(Node board) {
    List<Led> leds = new ArrayList<>();
    for (Node.Entry entry : Values.named(board, "leds")) {
      Node node = entry.value().allowKeys("pin", "active", "colour");
      String colour = node.find("colour").map(given -> given.oneOf(COLOURS)).orElse("green");
      leds.add(new Led(entry.name(), Values.pin(node.get("pin")), isActiveHigh(node), colour));
    }
    return leds;
  }

  private static List<Button> buttons(Node board) {
    List<Button> buttons = new ArrayList<>();
    for (Node.Entry entry : Values.named(board, "buttons")) {
      Node node = entry.value().allowKeys("pin", "active");
      buttons.add(new Button(entry.name(), Values.pin(node.get("pin")), isActiveHigh(node)));
    }
    return buttons;
  }

  private static boolean isActiveHigh(Node node) {
    return node.find("active")
        .map(level -> level.oneOf(List.of("high", "low")).equals("high"))
        .orElse(true);
  }

  private void setUpLink(Node link) {
    link.allowKeys("cable", "modes", "negotiate", "faults");
    link.find("faults").ifPresent(Node::text);
    LinkMode[] modes =
        link.find("modes")
            .map(
                list ->
                    list.list().stream()
                        .map(mode -> mode.choice(LinkMode.class))
                        .toArray(LinkMode[]::new))
            .orElse(LinkMode.values());
    boolean negotiates = link.find("negotiate").map(Node::bool).orElse(true);
    if (!negotiates && modes.length != 1) {
      throw link.get("negotiate")
          .error("a partner that does not negotiate needs exactly one of 'modes'");
    }
    boolean pluggedIn =
        link.find("cable")
            .map(cable -> cable.oneOf(List.of("in", "out")).equals("in"))
            .orElse(true);
    tell(Lan.PARTNER_PORT, negotiates ? LinkMode.negotiating(modes) : modes[0].fixed());
    tell(Lan.CABLE_PORT, new byte[] {(byte) (pluggedIn ? 1 : 0)});
  }

  private void tell(String port, byte[] message) {
    Objects.requireNonNull(chassis.machine.ports().inputs().get(port)).deliver(message);
  }

  private void addI2cPart(String name, Node node) {
    node.allowKeys("type", "address", "size", "raw", "file", "temperature", "alarm");
    int address = (int) node.get("address").number(0x08, 0x77);
    if (node.get("type").oneOf(List.of("eeprom", "lm75")).equals("eeprom")) {
      node.allowKeys("type", "address", "size", "raw", "file");
      int size = Values.powerOfTwoSize(node.get("size"), 128, 0x10000);
      Eeprom eeprom = Values.built(node, () -> new Eeprom(i2c, name, address, size));
      node.find("raw")
          .ifPresent(raw -> chassis.rawLoads.add(() -> eeprom.load(Values.bytes(raw, size))));
      chassis.backWithFile(node, eeprom::backWith);
    } else {
      node.allowKeys("type", "address", "temperature", "alarm");
      double celsius = node.find("temperature").map(Mb91403Blocks::celsius).orElse(25.0);
      Lm75 sensor = Values.built(node, () -> new Lm75(i2c, name, address, celsius));
      node.find("alarm").ifPresent(pin -> connect(pin, sensor.alarm()));
    }
  }

  /** Lets a part's output drive the pin that the node names. */
  void connect(Node pin, Signal output) {
    try {
      gpio.connect(Values.pin(pin), output);
    } catch (IllegalArgumentException e) {
      throw pin.error(String.valueOf(e.getMessage()));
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
