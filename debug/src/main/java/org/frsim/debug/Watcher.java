package org.frsim.debug;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.BusObserver;
import org.frsim.core.bus.Window;
import org.jspecify.annotations.Nullable;

/** One watchpoint's ear on the bus. */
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
    // Writes are always heard, to keep the copy true.
    watch = new Bus.Watch(watchpoint.addresses().get(0), watchpoint.length(), reads, true, this);
    machine.bus().addWatch(watch);
    startAfresh();
  }

  void remove() {
    machine.bus().removeWatch(watch);
  }

  /** For when memory may have changed unheard, by a restore or an edit. */
  void startAfresh() {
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

  /** The chip's RAM, for one, takes its place only during start-up. */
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

  /** A write to a register acts even if it reads the same afterwards. */
  private boolean isDevice(int address) {
    Window window = machine.bus().windowAt(address);
    return window == null || window.memory() == null;
  }

  private byte[] read() {
    return Inspector.peek(machine.bus(), watch.start(), watch.length());
  }
}
