package org.frsim.devices.dma;

import org.frsim.core.bus.Bus;
import org.frsim.devices.Backplane;
import org.frsim.devices.ExternalBus;
import org.frsim.devices.FlyByPort;
import org.jspecify.annotations.Nullable;

/** The DMA controller's accesses, and what each costs in CPU cycles. */
final class DmaBus {
  private static final int CORE_IO_END = 0x10000;
  private static final int CORE_MEMORY_END = 0x50000;
  private static final int BASIC_BUS_CYCLES = 2;

  private final Backplane backplane;
  private final Bus bus;
  private final int controllerAddress;
  private final Cost reads = new Cost(false);
  private final Cost writes = new Cost(true);
  private @Nullable FlyByPort port;
  private int flyByWaits;
  private int flyByExtraCycles;

  DmaBus(Backplane backplane, int controllerAddress) {
    this.controllerAddress = controllerAddress;
    this.backplane = backplane;
    bus = backplane.machine().bus();
  }

  static boolean isCoreIo(int address) {
    return address >= 0 && address < CORE_IO_END;
  }

  /** Only an access to these addresses can restart the watchdog or break a rule. */
  static boolean isInCore(int address) {
    return address >= 0 && address < CORE_MEMORY_END;
  }

  boolean isDmaRegister(int address) {
    int offset = address - controllerAddress;
    return (offset >= 0 && offset < 0x44) || (offset >= 0xE00 && offset < 0xE28);
  }

  /** Starts a tenure of the bus. Clocks and wait states may have changed since the last. */
  void acquire() {
    reads.forget();
    writes.forget();
  }

  /** Names the channel whose I/O side fly-by transfers strobe. */
  void select(int channel) {
    ExternalBus external = backplane.externalBus();
    port = backplane.flyByPort(channel);
    flyByWaits = external == null ? 0 : external.flyByWaits(channel);
    flyByExtraCycles = external == null ? 0 : external.flyByHoldAndIdle(channel);
  }

  /** A two-cycle transfer. The controller cannot reach its own registers. */
  long copy(int source, int destination, int size) {
    write(destination, size, read(source, size));
    return reads.of(source, size, 0, 0) + writes.of(destination, size, 0, 0);
  }

  /** One access to memory, with the I/O side strobed. With nothing on that side, memory gets 0. */
  long flyBy(int address, int size, boolean toMemory) {
    if (toMemory) {
      write(address, size, port == null ? 0 : port.take(size));
    } else {
      read(address, size);
    }
    return (toMemory ? writes : reads).of(address, size, flyByWaits, flyByExtraCycles);
  }

  private int read(int address, int size) {
    return !isInCore(address) || entersCore(address) ? bus.read(address, size) : 0;
  }

  private void write(int address, int size, int value) {
    if (!isInCore(address) || entersCore(address)) {
      bus.write(address, size, value);
    }
  }

  /**
   * Returns whether the access is made. An access to the CPU's own memories restarts the watchdog.
   */
  private boolean entersCore(int address) {
    if (address >= CORE_IO_END) {
      backplane.cpuHeld().pulse();
    }
    return !isDmaRegister(address);
  }

  /** Caches the last cost, which is the same throughout a 64 KiB unit of a chip select. */
  private final class Cost {
    private final boolean write;
    private long key = -1;
    private long cycles;

    Cost(boolean write) {
      this.write = write;
    }

    void forget() {
      key = -1;
    }

    long of(int address, int size, int ioWaits, int ioExtraCycles) {
      long wanted =
          ((long) ioExtraCycles << 40)
              | ((long) ioWaits << 32)
              | ((long) size << 16)
              | (address >>> 16);
      if (wanted != key || isCoreIo(address)) {
        key = wanted;
        ExternalBus external = backplane.externalBus();
        long ticks = external == null ? 0 : external.accessTicks(address, size, write);
        if (ioWaits > 0) {
          // The waits of the two sides overlap, so the longer one counts (core manual 5.4.6).
          ticks = Math.max(ticks, (BASIC_BUS_CYCLES + ioWaits) * backplane.busClock().period());
        }
        ticks += ioExtraCycles * backplane.busClock().period();
        long cpuPeriod = Math.max(1, backplane.machine().cpuClock().period());
        cycles = Math.max(1, (ticks + cpuPeriod - 1) / cpuPeriod);
      }
      return cycles;
    }
  }
}
