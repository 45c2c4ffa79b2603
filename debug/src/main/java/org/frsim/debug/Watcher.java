package org.frsim.debug;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.BusObserver;
import org.frsim.core.bus.Window;
import org.jspecify.annotations.Nullable;

/** Observes the bus accesses to one watchpoint's range. */
final class Watcher implements BusObserver {
  /** A longer range keeps no copy of its contents, so every write to it counts as a change. */
  static final int MAX_COPIED_BYTES = 1 << 16;

  private final Machine machine;
  private final Breakpoint watchpoint;
  private final BooleanSupplier armed;
  private final Bus.Watch watch;
  private byte @Nullable [] contents;
  private @Nullable Window source;
  private @Nullable WatchedAccess access;

  Watcher(Machine machine, Breakpoint watchpoint, BooleanSupplier armed) {
    this.machine = machine;
    this.watchpoint = watchpoint;
    this.armed = armed;
    Breakpoint.Kind kind = watchpoint.kind();
    boolean reads = kind == Breakpoint.Kind.READ || kind == Breakpoint.Kind.ACCESS;
    // Writes are always observed, to keep the copy up to date.
    watch = new Bus.Watch(watchpoint.addresses().get(0), watchpoint.length(), reads, true, this);
    machine.bus().addWatch(watch);
    rereadMemory();
  }

  void remove() {
    machine.bus().removeWatch(watch);
  }

  /** Call it after a restore or an edit, which change memory without a bus access. */
  void rereadMemory() {
    access = null;
    copy();
  }

  @Nullable WatchedAccess takeAccess() {
    WatchedAccess taken = access;
    access = null;
    return taken;
  }

  @Override
  public void accessed(int address, int size, int value, boolean write) {
    if (!armed.getAsBoolean()) {
      return;
    }
    byte[] before = contents;
    if (before != null && differs(before, address, size)) {
      contents = read();
    }
    boolean wanted =
        switch (watchpoint.kind()) {
          case CHANGE -> before == null || contents != before || isDevice(address);
          case READ -> !write;
          default -> true;
        };
    if (wanted && watchpoint.isEnabled()) {
      access =
          new WatchedAccess(
              address,
              size,
              value,
              write,
              !machine.isCpuRunning(),
              machine.cpu().pc,
              machine.scheduler().now(),
              access == null ? before : access.before(),
              contents);
      machine.stop(Stop.Reason.BREAKPOINT, "");
    }
  }

  /** The memory map can change: the chip's RAM is mapped only during start-up. */
  @Override
  public void remapped() {
    if (armed.getAsBoolean() && !Objects.equals(source, machine.bus().windowAt(watch.start()))) {
      copy();
    }
  }

  private void copy() {
    source = machine.bus().windowAt(watch.start());
    contents = watch.length() > MAX_COPIED_BYTES ? null : read();
  }

  private boolean differs(byte[] copy, int address, int size) {
    for (int at = address; at != address + size; at++) {
      int index = at - watch.start();
      if (index >= 0 && index < copy.length && copy[index] != (byte) machine.bus().peek(at, 1)) {
        return true;
      }
    }
    return false;
  }

  /** A write to a device register counts as a change even if it reads the same afterwards. */
  private boolean isDevice(int address) {
    Window window = machine.bus().windowAt(address);
    return window == null || window.memory() == null;
  }

  private byte[] read() {
    return Inspector.peek(machine.bus(), watch.start(), watch.length());
  }
}
