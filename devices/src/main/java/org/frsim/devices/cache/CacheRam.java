package org.frsim.devices.cache;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Lanes;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.Signal;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipRule;
import org.frsim.devices.UnmappedTarget;

/** The cache's tags and storage as the bus sees them (core manual figure I-CACHE-3). */
final class CacheRam implements BusTarget {
  static final int WAY_BYTES = 2048;

  private static final int START = 0x10000;
  private static final int STORAGE = 0x18000;
  private static final int END = 0x20000;
  private static final int WAY_STRIDE = 0x4000;
  private static final int PAGE = 1 << Bus.PAGE_BITS;

  private final Machine machine;
  private final Signal cpuHeld;
  private final InstructionCache cache;
  private final CacheTags tags;
  private final List<Memory> ways;
  private final UnmappedTarget absent;

  CacheRam(Backplane backplane, InstructionCache cache, CacheTags tags) {
    machine = backplane.machine();
    cpuHeld = backplane.cpuHeld();
    this.cache = cache;
    this.tags = tags;
    Bus bus = machine.bus();
    ways = List.of(bus.newMemory("iram1", WAY_BYTES), bus.newMemory("iram2", WAY_BYTES));
    absent = UnmappedTarget.hole(machine.rules(), "which cache.ICHCR and ISIZE do not make RAM");
  }

  static int addressOf(int way) {
    return STORAGE + way * WAY_STRIDE;
  }

  Memory way(int way) {
    return ways.get(way);
  }

  /** Code in whole pages of instruction RAM is fetched directly; all else is checked here. */
  List<Window> windows() {
    List<Window> windows = new ArrayList<>();
    int from = (cache.hiddenBytesPerWay() + PAGE - 1) & -PAGE;
    for (int way = 0; way < 2 && from < WAY_BYTES; way++) {
      int start = addressOf(way) + from;
      long size = from == 0 ? WAY_STRIDE : WAY_BYTES - from;
      windows.add(Window.ram(start, size, way(way)).withDataTo(this).atOffset(start));
    }
    windows.add(Window.device(START, END - START, this).atOffset(START));
    return windows;
  }

  @Override
  public int read(int address, int size, Access access) {
    if (!isMapped(address) || (access == Access.FETCH && address < STORAGE)) {
      return absent.read(address, size, access);
    }
    if (access == Access.READ || access == Access.MODIFY) {
      noteDataAccess(address);
    }
    return address >= STORAGE
        ? way(wayOf(address)).read(address, size)
        : Lanes.extract(tags.get(cache.setOf(address), wayOf(address)), address, size);
  }

  @Override
  public void write(int address, int size, int value) {
    if (isMapped(address)) {
      noteDataAccess(address);
      poke(address, size, value);
    } else {
      absent.write(address, size, value);
    }
  }

  @Override
  public void poke(int address, int size, int value) {
    int way = wayOf(address);
    if (address >= STORAGE) {
      way(way).write(address, size, value);
    } else if (isMapped(address)) {
      int set = cache.setOf(address);
      tags.set(set, way, Lanes.insert(tags.get(set, way), address, size, value));
    }
  }

  private boolean isMapped(int address) {
    return address < STORAGE
        ? cache.isInRamMode()
        : address % WAY_BYTES >= cache.hiddenBytesPerWay();
  }

  private void noteDataAccess(int address) {
    if (machine.isAccessingStackOrVectors()) {
      String detail = "stack or vector access to " + Hex.word(address) + ", in instruction RAM";
      machine.rules().broken(ChipRule.IRAM_STACK_VECTORS, "MB91403 manual 1.5.5.2", detail);
    }
    if (cache.isInRamMode()) {
      cache.checkNotBeforeReti("the cache's RAM");
      cpuHeld.pulse();
    }
  }

  private static int wayOf(int address) {
    return address / WAY_STRIDE & 1;
  }
}
