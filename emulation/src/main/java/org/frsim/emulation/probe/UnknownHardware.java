package org.frsim.emulation.probe;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.BusObserver;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.devices.Block;
import org.frsim.devices.Stub;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.board.ChipBoard;

/**
 * Shows a listener a board's accesses to hardware that is not modelled: addresses at which nothing
 * answers, stubs, and the copies of the boot memory that fill the address space until firmware sets
 * up its chip selects.
 */
final class UnknownHardware {
  /** Is told of each access after it has happened. */
  interface Listener {
    /** {@code stubbed} is false if the board has nothing of its own at the address. */
    void accessed(int address, int size, int value, boolean write, boolean stubbed);
  }

  private static final long COPIES_START = 0x100000;
  private static final long HALF_OF_ALL = 1L << 31;

  private final EmulatedBoard board;
  private final ChipBoard chip;
  private final Bus bus;
  private final Listener listener;
  private final List<Bus.Watch> copyWatches = new ArrayList<>();

  UnknownHardware(EmulatedBoard board, ChipBoard chip, Listener listener) {
    this.board = board;
    this.chip = chip;
    this.listener = listener;
    bus = board.machine().bus();
    board
        .machine()
        .rules()
        .unknownAccesses()
        .setObserver(
            (address, size, value, write) -> listener.accessed(address, size, value, write, false));
    BusObserver stubs =
        (address, size, value, write) -> listener.accessed(address, size, value, write, true);
    stubRanges(chip).forEach((start, end) -> bus.addWatch(watch(start, end, stubs)));
    if (bootMemoryFillsAll(bus)) {
      watchCopies(COPIES_START, HALF_OF_ALL);
      watchCopies(HALF_OF_ALL, 2 * HALF_OF_ALL - 4);
    }
  }

  /** Whether the firmware can have reached any such hardware. It is quick to find out. */
  static boolean mayBeInUse(ChipBoard chip) {
    return chip.machine().rules().hasUnknownAccesses()
        || !stubRanges(chip).isEmpty()
        || bootMemoryFillsAll(chip.machine().bus());
  }

  /** The registers of the board file. */
  static List<Register> stubRegisters(ChipBoard chip) {
    for (DeviceContext device : chip.machine().devices()) {
      if (device.name().equals("stub")) {
        return device.declaredRegisters();
      }
    }
    return List.of();
  }

  /** For between runs. Once real memories can be there, watching the copies only slows them. */
  void update() {
    if (!copyWatches.isEmpty() && !bootMemoryFillsAll(bus)) {
      copyWatches.forEach(bus::removeWatch);
      copyWatches.clear();
    }
  }

  /** The end of each range by its start. They are joined, so that an access is seen only once. */
  private static NavigableMap<Long, Long> stubRanges(ChipBoard chip) {
    NavigableMap<Long, Long> ranges = new TreeMap<>();
    for (Register register : stubRegisters(chip)) {
      join(ranges, register.usualAddress(), register.size());
    }
    for (Block block : chip.backplane().chip().blocks()) {
      for (Block.Range range : Stub.is(block) ? block.ranges() : List.<Block.Range>of()) {
        join(ranges, block.address() + range.offset(), range.size());
      }
    }
    return ranges;
  }

  private static void join(NavigableMap<Long, Long> ranges, int address, int size) {
    long start = Integer.toUnsignedLong(address);
    long end = start + size;
    for (Map.Entry<Long, Long> other = ranges.floorEntry(end);
        other != null && other.getValue() >= start;
        other = ranges.floorEntry(end)) {
      start = Math.min(start, other.getKey());
      end = Math.max(end, other.getValue());
      ranges.remove(other.getKey());
    }
    ranges.put(start, end);
  }

  private static boolean bootMemoryFillsAll(Bus bus) {
    Window window = bus.windowAt(0xDFFF_0000);
    return window != null && window.memory() != null && window.size() >= HALF_OF_ALL;
  }

  /** Leaves out the memories and stubs that have fixed places in the range. */
  private void watchCopies(long start, long end) {
    if (start >= end) {
      return;
    }
    Window fixed =
        chip.backplane()
            .addressMap()
            .fixedOverlapping(Window.device((int) start, end - start, chip.backplane().coreIo()));
    if (fixed == null) {
      Bus.Watch watch = watch(start, end, this::copyAccessed);
      copyWatches.add(watch);
      bus.addWatch(watch);
    } else {
      watchCopies(start, Integer.toUnsignedLong(fixed.start()));
      watchCopies(Integer.toUnsignedLong(fixed.start()) + fixed.size(), end);
    }
  }

  private void copyAccessed(int address, int size, int value, boolean write) {
    Window window = bus.windowAt(address);
    if (window != null
        && window.size() >= HALF_OF_ALL
        && board.program().segments().stream().noneMatch(segment -> segment.contains(address))) {
      listener.accessed(address, size, value, write, false);
    }
  }

  private static Bus.Watch watch(long start, long end, BusObserver observer) {
    return new Bus.Watch((int) start, (int) (end - start), true, true, observer);
  }
}
