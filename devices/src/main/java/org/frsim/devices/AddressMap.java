package org.frsim.devices;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.frsim.core.Machine;
import org.frsim.core.bus.Window;
import org.frsim.core.device.RegisterSpace;
import org.jspecify.annotations.Nullable;

/**
 * Decides what answers at each address (core manual 4.1.3.1). From first to last choice: fixed
 * windows, the I/O space, the cache's RAM, the reserved range, and the chip selects.
 */
public final class AddressMap {
  public static final int IO_END = 0x10000;

  private final Machine machine;
  private final Window io;
  private final Window reserved;
  private final List<Window> fixed = new ArrayList<>();
  private final List<Runnable> refreshers = new ArrayList<>();
  private final List<Window> areasInReserved = new ArrayList<>();
  private List<Window> cacheRam = List.of();
  private List<Window> areas = List.of();

  AddressMap(Machine machine, RegisterSpace ioSpace, ChipDescription.Buses buses) {
    this.machine = machine;
    io = Window.device(0, IO_END, ioSpace);
    reserved =
        UnmappedTarget.hole(machine.rules(), "which the core reserves")
            .at(buses.reservedStart(), buses.reservedEnd() - buses.reservedStart());
    machine
        .bus()
        .setHoles(UnmappedTarget.hole(machine.rules(), "which no enabled chip select covers"));
  }

  /** Adds a window that no chip select moves or hides. It takes effect at the next reset. */
  public void addFixed(Window window) {
    fixed.add(window);
  }

  /** The same for a part whose window changes. */
  public void addFixed(int start, long size, ChipSelectPart part) {
    int index = fixed.size();
    fixed.add(part.window(start, size));
    refreshers.add(() -> fixed.set(index, part.window(start, size)));
    part.onWindowChange(this::update);
  }

  /** The first fixed window that overlaps this one, or null. */
  public @Nullable Window fixedOverlapping(Window window) {
    for (Window other : fixed) {
      if (other.overlaps(window)) {
        return other;
      }
    }
    return null;
  }

  /**
   * The first fixed window in a range that is a memory or the like, not a register space; or null.
   */
  public @Nullable Window fixedMemoryIn(int start, int size) {
    Window range = Window.device(start, size, Objects.requireNonNull(io.target()));
    for (Window other : fixed) {
      if (other.overlaps(range) && !(other.target() instanceof RegisterSpace)) {
        return other;
      }
    }
    return null;
  }

  public void setCacheRam(List<Window> windows) {
    cacheRam = windows;
    update();
  }

  /** Takes the windows of the enabled chip selects. Where they overlap, the earlier one answers. */
  public void setAreas(List<Window> windows) {
    areas = windows;
    update();
  }

  /** Whether an access to the address stays inside the chip, whatever the chip selects say. */
  public boolean isInternal(int address) {
    return io.contains(address)
        || anyContains(cacheRam, address)
        || anyContains(fixed, address)
        || (reserved.contains(address) && !anyContains(areasInReserved, address));
  }

  /** Gives the bus the present windows. */
  void update() {
    refreshers.forEach(Runnable::run);
    // The bus searches in order, so I/O comes as early as it can.
    List<Window> windows = new ArrayList<>(List.of(io));
    for (Window window : fixed) {
      windows.add(window.overlaps(io) ? 0 : windows.size(), window);
    }
    windows.addAll(cacheRam);
    // The manual both prohibits the reserved range and, in 5.5, puts an area in it. We let an area
    // answer there if it lies wholly inside.
    areasInReserved.clear();
    List<Window> otherAreas = new ArrayList<>();
    for (Window area : areas) {
      boolean inside =
          reserved.contains(area.start())
              && area.start() + area.size() <= reserved.start() + reserved.size();
      (inside ? areasInReserved : otherAreas).add(area);
    }
    windows.addAll(areasInReserved);
    if (reserved.size() > 0) {
      windows.add(reserved);
    }
    windows.addAll(otherAreas);
    machine.bus().map(windows);
  }

  private static boolean anyContains(List<Window> windows, int address) {
    for (int i = 0; i < windows.size(); i++) {
      if (windows.get(i).contains(address)) {
        return true;
      }
    }
    return false;
  }
}
