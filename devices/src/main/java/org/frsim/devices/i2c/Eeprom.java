package org.frsim.devices.i2c;

import java.util.Arrays;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;
import org.frsim.devices.NonVolatileMemory;

/**
 * A 24-series EEPROM, from the 24C01 to the 24C512. Up to 2 KiB it takes one address byte, and has
 * an I2C address for each 256 bytes; above that it takes two.
 */
public final class Eeprom implements NonVolatileMemory {
  private static final long WRITE_CYCLE_NANOS = 5_000_000;
  private static final int LARGEST_WITH_BLOCKS = 2048;

  private final DeviceContext device;
  private final byte[] cells;
  private final byte[] page;
  private final int firstAddress;
  private final Event writeCycle;
  private Listener listener = (offset, length) -> {};

  private int pointer;
  private int partialAddress;
  private int addressBytesDue;
  private boolean pageLoaded;

  /** It starts erased. */
  public Eeprom(I2cBus bus, String name, int address, int size) {
    if (Integer.bitCount(size) != 1 || size < 128 || size > 0x10000) {
      throw new IllegalArgumentException(
          "an EEPROM's size is a power of two from 128 bytes to 64 KiB");
    }
    device = bus.machine().newDevice(name, "docs/board-parts.md");
    cells = new byte[size];
    Arrays.fill(cells, (byte) 0xFF);
    page = new byte[pageSize(size)];
    firstAddress = address;
    writeCycle = device.event("writeCycle", this::storePage);
    device.state(this::visitState);
    bus.attach(
        device, address, size > LARGEST_WITH_BLOCKS ? 1 : Math.max(1, size / 256), new Slave());
  }

  @Override
  public void load(byte[] bytes) {
    if (bytes.length > cells.length) {
      throw new IllegalArgumentException(
          bytes.length + " bytes do not fit the " + cells.length + " of " + device.name());
    }
    System.arraycopy(bytes, 0, cells, 0, bytes.length);
  }

  @Override
  public DeviceContext device() {
    return device;
  }

  @Override
  public int size() {
    return cells.length;
  }

  @Override
  public byte[] read(int offset, int length) {
    return Arrays.copyOfRange(cells, offset, offset + length);
  }

  @Override
  public void setListener(Listener listener) {
    this.listener = listener;
  }

  private static int pageSize(int size) {
    if (size <= LARGEST_WITH_BLOCKS) {
      return size <= 256 ? 8 : 16;
    }
    return size <= 0x2000 ? 32 : size <= 0x8000 ? 64 : 128;
  }

  private int pageStart() {
    return pointer & -page.length;
  }

  private void storePage() {
    System.arraycopy(page, 0, cells, pageStart(), page.length);
    listener.changed(pageStart(), page.length);
  }

  private void visitState(StateVisitor state) {
    state.array("cells", cells);
    state.array("page", page);
    pointer = state.i32("pointer", pointer, 0, cells.length - 1);
    partialAddress = state.i32("partialAddress", partialAddress);
    addressBytesDue = state.i32("addressBytesDue", addressBytesDue, 0, 2);
    pageLoaded = state.bool("pageLoaded", pageLoaded);
  }

  private final class Slave implements I2cPart {
    /** It ignores its address during a write cycle, which is how masters poll for the end. */
    @Override
    public boolean select(int address, boolean reading) {
      partialAddress = address - firstAddress;
      addressBytesDue = cells.length > LARGEST_WITH_BLOCKS ? 2 : 1;
      pageLoaded = false;
      return !writeCycle.isPending();
    }

    @Override
    public boolean write(int value) {
      if (addressBytesDue > 0) {
        partialAddress = (partialAddress << 8) | value;
        if (--addressBytesDue == 0) {
          pointer = partialAddress & (cells.length - 1);
        }
        return true;
      }
      if (!pageLoaded) {
        System.arraycopy(cells, pageStart(), page, 0, page.length);
        pageLoaded = true;
      }
      page[pointer % page.length] = (byte) value;
      pointer = pageStart() + (pointer + 1) % page.length;
      return true;
    }

    @Override
    public int read() {
      int value = cells[pointer];
      pointer = (pointer + 1) % cells.length;
      return value;
    }

    @Override
    public void stop() {
      if (pageLoaded) {
        writeCycle.afterNanos(WRITE_CYCLE_NANOS);
      }
    }
  }
}
