package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.rules.RuleChecker;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipRule;
import org.frsim.devices.cache.InstructionCache;
import org.frsim.devices.memory.Area;
import org.frsim.devices.memory.MemoryInterface;
import org.frsim.devices.memory.Unanswered;
import org.jspecify.annotations.Nullable;

/** Keeps the bus's windows in step with the cache and the chip selects (core manual 4.1.3.1). */
final class AddressMap {
  private static final int CORE_IO_END = 0x10000;
  private static final int RESERVED_START = 0x20000;
  private static final int RESERVED_END = 0x50000;

  private final Machine machine;
  private final InstructionCache cache;
  private final MemoryInterface memoryInterface;
  private final List<Window> fixed = new ArrayList<>();
  private final Window coreIo;
  private final Window reserved;

  AddressMap(Backplane backplane, InstructionCache cache, MemoryInterface memoryInterface) {
    this.cache = cache;
    this.memoryInterface = memoryInterface;
    machine = backplane.machine();
    coreIo = Window.device(0, CORE_IO_END, backplane.coreIo());
    reserved =
        Unanswered.hole(machine.rules(), "which the core reserves")
            .at(RESERVED_START, RESERVED_END - RESERVED_START);
    machine.bus().setHoles(Unanswered.hole(machine.rules(), "which no enabled chip select covers"));
    cache.onChange(this::update);
    memoryInterface.onChange(this::update);
    memoryInterface.setInternal(this::isInternal);
  }

  /** Adds a window that no chip select moves, in front of all that they do. */
  void addFixed(Window window) {
    fixed.add(window);
  }

  /** The same RAM, but one from which code must not run. */
  static Window dataRam(Window ram, RuleChecker rules) {
    return ram.withFetchesTo(new DataRam(Objects.requireNonNull(ram.memory()), rules));
  }

  @Nullable Window fixedOverlapping(Window window) {
    for (Window other : fixed) {
      if (other.overlaps(window)) {
        return other;
      }
    }
    return null;
  }

  private boolean isInternal(int address) {
    for (Window window : fixed) {
      if (window.contains(address)) {
        return true;
      }
    }
    if (!reserved.contains(address)) {
      return false;
    }
    for (Area area : memoryInterface.areas()) {
      if (isInReserved(area) && area.contains(address)) {
        return false;
      }
    }
    return true;
  }

  /** The manual both prohibits this range and, in 5.5, puts an area in it. Such an area answers. */
  private boolean isInReserved(Area area) {
    return reserved.contains(area.start()) && area.start() + area.size() <= RESERVED_END;
  }

  private void update() {
    List<Window> windows = new ArrayList<>(List.of(coreIo));
    windows.addAll(fixed);
    windows.addAll(cache.windows());
    int beforeReserved = windows.size();
    windows.add(reserved);
    for (Area area : memoryInterface.areas()) {
      windows.add(
          isInReserved(area) ? beforeReserved++ : windows.size(), memoryInterface.windowOf(area));
    }
    machine.bus().map(windows);
  }

  /** RAM on the data bus alone. Code there still runs, with a warning: our choice. */
  private record DataRam(Memory memory, RuleChecker rules) implements BusTarget {
    @Override
    public int read(int offset, int size, Access access) {
      String detail = "code run from " + memory.name() + ", which the chip cannot fetch from";
      rules.broken(ChipRule.FETCH_FROM_DRAM, "MB91403 manual 1.5.5.2", detail);
      return memory.read(offset, size);
    }

    @Override
    public void write(int offset, int size, int value) {
      memory.write(offset, size, value);
    }
  }
}
