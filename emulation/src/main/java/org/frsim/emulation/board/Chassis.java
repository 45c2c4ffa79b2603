package org.frsim.emulation.board;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.frsim.core.EngineKind;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.devices.Backplane;
import org.frsim.devices.CorePeripherals;
import org.frsim.devices.cache.InstructionCache;
import org.frsim.devices.clock.ClockControl;
import org.frsim.devices.memory.Attachment;
import org.frsim.devices.memory.MemoryInterface;
import org.frsim.devices.timing.ChipTiming;
import org.frsim.emulation.yaml.Node;

/** The FR71 core, and the places that a board file's parts take around it, one part to each. */
final class Chassis {
  private static final int FIRST_FREE_ADDRESS = 0x20000;
  private static final int RESET_VECTORS = 0xFFFF8;
  private static final int EXTERNAL_BOOT_PIN = 6;
  private static final Set<String> STATE_PREFIXES =
      Set.of("cpu", "time", "memory", "machine", "signal", "timing");

  final Backplane backplane;
  final Machine machine;
  final LoadMap loadMap = new LoadMap();
  final List<BoardSpec.Image> images = new ArrayList<>();
  final List<Runnable> rawLoads = new ArrayList<>();
  final List<PartFile> partFiles = new ArrayList<>();
  final List<Closeable> jars = new ArrayList<>();

  private final MemoryInterface memoryInterface;
  private final AddressMap map;
  private final boolean bootsExternally;
  private final Map<Integer, String> chipSelectUsers = new HashMap<>();

  Chassis(long crystalHertz, boolean bootsExternally, EngineKind engine, boolean accurateTiming) {
    this.bootsExternally = bootsExternally;
    backplane = new Backplane(crystalHertz, engine);
    machine = backplane.machine();
    ClockControl clocks = new ClockControl(backplane);
    InstructionCache cache = new InstructionCache(backplane);
    memoryInterface = new MemoryInterface(backplane);
    map = new AddressMap(backplane, cache, memoryInterface);
    clocks.onStop(memoryInterface::clocksStopping);
    machine.setBoot(memoryInterface::fetchVectors);
    cache.forEachWay(loadMap::add);
    if (accurateTiming) {
      ChipTiming.install(backplane, clocks, cache, memoryInterface);
    }
    CorePeripherals.attach(backplane);
  }

  /** The entry's name, which must be new, as snapshots and debuggers go by it. */
  String claimName(Node.Entry entry) {
    String name = entry.name();
    if (STATE_PREFIXES.contains(name)
        || machine.devices().stream().anyMatch(device -> device.name().equals(name))
        || machine.bus().memories().stream().anyMatch(memory -> memory.name().equals(name))) {
      throw entry
          .key()
          .error("the name '" + name + "' is taken by another part of the board or the chip");
    }
    return name;
  }

  void attachOnChip(int chipSelect, Attachment attachment) {
    chipSelectUsers.put(chipSelect, "the MB91403's own blocks");
    memoryInterface.attach(chipSelect, attachment);
  }

  /** Attaches a part to the pin that the node names. Returns the area that drives it, or -1. */
  int attach(String name, Node pin, Attachment attachment) {
    int number = (int) pin.number(0, MemoryInterface.CHIP_SELECTS - 1);
    String user = chipSelectUsers.putIfAbsent(number, "'" + name + "'");
    if (user != null) {
      throw pin.error("chip select " + number + " is taken by " + user);
    }
    // Booting externally gives CS0 the pin of CS6, and cuts off the ROM (MB91403 manual 6.1).
    if (bootsExternally && number == 0) {
      return -1;
    }
    int area = bootsExternally && number == EXTERNAL_BOOT_PIN ? 0 : number;
    memoryInterface.attach(area, attachment);
    return area;
  }

  boolean hasExternalBootPart() {
    return chipSelectUsers.containsKey(EXTERNAL_BOOT_PIN);
  }

  /** Where the memory on CS0 holds the vectors, while it repeats through all addresses. */
  static int addressAtReset(Memory memory) {
    return RESET_VECTORS & -memory.size();
  }

  /** Adds a window that no chip select moves. The node is its address. */
  void place(Node address, Window window) {
    long first = Integer.toUnsignedLong(window.start());
    if (first < FIRST_FREE_ADDRESS || first + window.size() > 1L << 32) {
      throw address.error("it must lie between the cache's end at 0x00020000 and 0xffffffff");
    }
    Window rival = map.fixedOverlapping(window);
    if (rival != null) {
      throw address.error("it overlaps what is already at " + Hex.word(rival.start()));
    }
    map.addFixed(window);
  }

  /** Handles a part's {@code file} key. */
  void backWithFile(Node node, PartFile.Part part) {
    node.find("file").ifPresent(file -> partFiles.add(new PartFile(file, part)));
  }
}
