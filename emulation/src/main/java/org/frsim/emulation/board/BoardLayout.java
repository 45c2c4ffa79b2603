package org.frsim.emulation.board;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.Signal;
import org.frsim.devices.AddressMap;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.NonVolatileMemory;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.devices.memory.Attachment;
import org.frsim.devices.memory.MemoryInterface;
import org.frsim.emulation.yaml.Node;

/**
 * A board under construction: its chip, and the names, addresses and pins that its parts have
 * taken.
 */
final class BoardLayout {

  private static final int RESET_VECTORS = 0xFFFF8;

  static final Set<String> STATE_PREFIXES =
      Set.of("cpu", "time", "memory", "machine", "signal", "timing");

  final Backplane backplane;
  final Machine machine;
  final LoadMap loadMap = new LoadMap();
  final List<BoardSpec.Image> images = new ArrayList<>();
  final List<Runnable> rawLoads = new ArrayList<>();
  final List<PartFile> partFiles = new ArrayList<>();
  final List<String> pluginNames = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final List<Closeable> jars = new ArrayList<>();

  private final boolean bootsExternally;
  private final Map<Integer, String> chipSelectUsers = new HashMap<>();

  BoardLayout(Backplane backplane, boolean bootsExternally) {
    this.backplane = backplane;
    this.bootsExternally = bootsExternally;
    machine = backplane.machine();

    for (ChipDescription.OnChipArea area : backplane.chip().buses().onChipAreas()) {
      chipSelectUsers.put(
          area.chipSelect(),
          "the " + backplane.chip().name().toUpperCase(Locale.ROOT) + "'s own blocks");
    }
  }

  /**
   * The entry's name, which must be unique because snapshots and debuggers identify parts by it.
   */
  String claimName(Node.Entry entry) {
    String name = entry.name();
    if (STATE_PREFIXES.contains(name)
        || machine.devices().stream().anyMatch(device -> device.name().equals(name))
        || machine.bus().memories().stream().anyMatch(memory -> memory.name().equals(name))) {
      throw entry.key().error(nameIsTaken(name));
    }
    return name;
  }

  static String nameIsTaken(String name) {
    return "the name '" + name + "' is taken by another part of the board or the chip";
  }

  /** The chip's pins, which the part at the node needs. */
  Pins pins(Node part) {
    Pins pins = backplane.connectors().pins();
    if (pins == null) {
      throw part.error(
          "this part needs a pin, but the chip has no ports, or the board has removed them");
    }
    return pins;
  }

  /** The pin that the node names. */
  Pin pin(Node name) {
    return Values.pin(name, name.text(), pins(name).all());
  }

  /** Lets a part's output drive the pin that the node names. */
  void connect(Node pin, Signal output) {
    try {
      pins(pin).connect(pin(pin), output);
    } catch (IllegalArgumentException e) {
      throw pin.error(String.valueOf(e.getMessage()));
    }
  }

  /** Attaches a part to the pin that the node names. Returns the area that drives it, or -1. */
  int attach(String name, Node pin, Attachment attachment) {
    MemoryInterface memoryInterface = backplane.find(MemoryInterface.class);
    if (memoryInterface == null) {
      throw pin.error("'chip-select' needs a chip with a memory interface");
    }
    int number = (int) pin.number(0, MemoryInterface.CHIP_SELECTS - 1);
    String user = chipSelectUsers.putIfAbsent(number, "'" + name + "'");
    if (user != null) {
      throw pin.error("chip select " + number + " is taken by " + user);
    }
    // Booting externally gives CS0 the pin of CS6, and cuts off the ROM (MB91403 manual 6.1).
    if (bootsExternally && number == 0) {
      return -1;
    }
    int area =
        bootsExternally && number == backplane.chip().buses().externalBootChipSelect() ? 0 : number;
    memoryInterface.attach(area, attachment);
    return area;
  }

  boolean hasExternalBootPart() {
    return chipSelectUsers.containsKey(backplane.chip().buses().externalBootChipSelect());
  }

  /** Where the memory on CS0 holds the vectors, while it repeats through all addresses. */
  static int addressAtReset(Memory memory) {
    return RESET_VECTORS & -memory.size();
  }

  /** Adds a window that no chip select moves. The node is its address. */
  void place(Node address, Window window) {
    checkFree(address, window);
    backplane.addressMap().addFixed(window);
  }

  /** Refuses a window that would hide another, or a register in the I/O space. */
  void checkFree(Node address, Window window) {
    long first = Integer.toUnsignedLong(window.start());
    if (first + window.size() > 1L << 32) {
      throw address.error("it must lie between 0 and 0xffffffff");
    }
    Window other = backplane.addressMap().fixedOverlapping(window);
    if (other != null) {
      throw address.error("it overlaps what is already at " + Hex.word(other.start()));
    }
    if (first < AddressMap.IO_END) {
      checkNoRegisters(
          address, window.start(), (int) Math.min(window.size(), AddressMap.IO_END - first));
    }
  }

  /** Refuses a range that holds a register, whether or not firmware can see it at present. */
  void checkNoRegisters(Node place, int start, int size) {
    for (DeviceContext device : machine.devices()) {
      for (Register register : device.declaredRegisters()) {
        int at = register.usualAddress();
        boolean startsInside = Integer.toUnsignedLong(at - start) < size;
        if (startsInside || Integer.toUnsignedLong(start - at) < register.size()) {
          String hint =
              backplane.chip().block(device.name()) == null
                  ? ""
                  : "; to remove that block, write 'devices: {" + device.name() + ": ~}'";
          throw place.error(
              Hex.word(startsInside ? at : start) + " is taken by " + register.fullName() + hint);
        }
      }
    }
  }

  void warn(Node place, String problem) {
    warnings.add(place.where() + ": " + problem);
  }

  /** Lets images load into the blocks' own memories, unless the board has put another over them. */
  void addBlockMemories() {
    backplane
        .loadableMemories()
        .forEach(
            (address, memory) -> {
              Window cover =
                  backplane.addressMap().fixedOverlapping(Window.ram(address, 1, memory));
              Memory covering = cover == null ? null : cover.memory();
              if (covering == null || covering.equals(memory)) {
                loadMap.add(address, memory);
              }
            });
  }

  /** Handles a part's {@code file} key. */
  void backWithFile(Node node, NonVolatileMemory part) {
    node.find("file").ifPresent(file -> partFiles.add(new PartFile(file, part)));
  }
}
