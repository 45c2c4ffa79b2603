package org.frsim.devices.memory;

import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Forecast;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.devices.ChipRule;
import org.jspecify.annotations.Nullable;

/**
 * Wrappers that change how the bus reaches a part. They are records so that an unchanged address
 * map compares equal, which keeps compiled code valid. Those that every board uses write out {@code
 * equals}, since a record links its own on first use, which would add 10 ms to every start.
 */
final class BusAdapters {
  private BusAdapters() {}

  /** Forwards to the window, wrapping offsets at the part's size. */
  record Repeating(Window window, int partSize) implements BusTarget {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Repeating that
          && partSize == that.partSize
          && window.equals(that.window);
    }

    @Override
    public int hashCode() {
      return partSize;
    }

    @Override
    public int read(int offset, int size, Access access) {
      Memory memory = window.memory();
      BusTarget target = window.target();
      if (memory != null && (access == Access.FETCH ? window.directFetch() : window.directRead())) {
        return memory.read(wrap(offset), size);
      }
      return target == null ? 0 : target.read(wrap(offset), size, access);
    }

    @Override
    public void write(int offset, int size, int value) {
      if (window.memory() != null && window.directWrite()) {
        window.memory().write(wrap(offset), size, value);
      } else if (window.target() != null) {
        window.target().write(wrap(offset), size, value);
      }
    }

    @Override
    public void poke(int offset, int size, int value) {
      if (window.memory() != null) {
        window.memory().write(wrap(offset), size, value);
      } else if (window.target() != null) {
        window.target().poke(wrap(offset), size, value);
      }
    }

    @Override
    public @Nullable Forecast forecast(int offset, int size) {
      BusTarget target = window.target();
      return target == null || window.directRead() ? null : target.forecast(wrap(offset), size);
    }

    private int wrap(int offset) {
      return offset & (partSize - 1);
    }
  }

  /** Forwards every access, so that an adapter overrides only what it changes. */
  private interface Forwarding extends BusTarget {
    BusTarget next();

    @Override
    default int read(int offset, int size, Access access) {
      return next().read(offset, size, access);
    }

    @Override
    default void write(int offset, int size, int value) {
      next().write(offset, size, value);
    }

    @Override
    default void poke(int offset, int size, int value) {
      next().poke(offset, size, value);
    }
  }

  /** An area with WREN clear. */
  record WriteProtected(BusTarget next) implements Forwarding {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof WriteProtected that && next.equals(that.next);
    }

    @Override
    public int hashCode() {
      return next.hashCode();
    }

    @Override
    public @Nullable Forecast forecast(int offset, int size) {
      return next.forecast(offset, size);
    }

    @Override
    public void write(int offset, int size, int value) {}
  }

  /** SDRAM in self-refresh, which any access ends (core manual 5.7.3.2). */
  record SelfRefreshing(BusTarget next, SdramControl sdram) implements Forwarding {
    @Override
    public int read(int offset, int size, Access access) {
      if (access != Access.PEEK) {
        sdram.leaveSelfRefresh();
      }
      return next.read(offset, size, access);
    }

    @Override
    public void write(int offset, int size, int value) {
      sdram.leaveSelfRefresh();
      next.write(offset, size, value);
    }
  }

  /**
   * A part wired to the top lanes of the data bus, driven at another width (core manual 5.6.1).
   * Lanes that it lacks read as 0, and it ignores the address bits below its own width.
   */
  record WrongWidth(BusTarget next, int busWidth, int partWidth) implements Forwarding {
    @Override
    public int read(int offset, int size, Access access) {
      int value = 0;
      for (int at = offset; at != offset + size; at++) {
        value = value << 8 | (lane(at) < partWidth ? next.read(reached(at), 1, access) : 0);
      }
      return value;
    }

    @Override
    public void write(int offset, int size, int value) {
      for (int i = 0; i < size; i++) {
        if (lane(offset + i) < partWidth) {
          next.write(reached(offset + i), 1, value >>> (8 * (size - 1 - i)) & 0xFF);
        }
      }
    }

    private int lane(int offset) {
      return offset & (busWidth - 1);
    }

    private int reached(int offset) {
      return (offset & -Math.max(busWidth, partWidth)) + lane(offset);
    }
  }

  /** An area with LEND set (core manual 5.6.3). */
  record LittleEndian(BusTarget next, Machine machine, Area area) implements BusTarget {
    @Override
    public int read(int offset, int size, Access access) {
      if (access == Access.FETCH) {
        broken(ChipRule.ENDIAN_CODE_STACK, "code run from");
      } else if (access != Access.PEEK) {
        check(size);
      }
      return swap(next.read(offset, size, access), size);
    }

    @Override
    public void write(int offset, int size, int value) {
      check(size);
      next.write(offset, size, swap(value, size));
    }

    @Override
    public void poke(int offset, int size, int value) {
      next.poke(offset, size, swap(value, size));
    }

    private void check(int size) {
      if (size < 4 && (area.width() == 4 || area.prefetched())) {
        String kind = area.prefetched() ? "prefetched" : "32-bit";
        broken(ChipRule.ENDIAN_WIDTH, 8 * size + "-bit access to the " + kind);
      }
      if (machine.isAccessingStackOrVectors()) {
        broken(ChipRule.ENDIAN_CODE_STACK, "the stack or the vector table is in");
      }
    }

    private void broken(ChipRule rule, String what) {
      String where = " area at " + Hex.word(area.start()) + ", whose ACR has LEND set";
      String article = rule == ChipRule.ENDIAN_WIDTH ? "" : " the";
      machine.rules().broken(rule, "core manual 5.6.3.1", what + article + where);
    }

    private static int swap(int value, int size) {
      return Integer.reverseBytes(value) >>> (32 - 8 * size);
    }
  }
}
