package org.frsim.devices.memory;

import java.util.List;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;

/** The three registers of one chip select (core manual 5.4.1 to 5.4.3). */
final class ChipSelect {
  private static final int SMALLEST_AREA = 0x10000;
  private static final long WHOLE_SPACE = 1L << 32;
  private static final int ALL_WRITTEN = 7;

  /** Told of a write to one of the registers. */
  @FunctionalInterface
  interface Listener {
    void written(ChipSelect chipSelect, Register register, boolean changed);
  }

  final int number;
  final Register start;
  final Register configuration;
  final Register waits;
  final Field width;
  final Field burst;
  final Field type;
  private final Field size;
  private final Field prefetch;
  private final Field writable;
  private final Field littleEndian;

  /** A bit for each register that firmware has set since their contents became undefined. */
  private int written;

  ChipSelect(DeviceContext device, Registers registers, int number, Listener listener) {
    this.number = number;
    start = registers.half("ASR" + number, 4 * number).describedAs("Area start, bits 31-16");
    configuration = registers.half("ACR" + number, 4 * number + 2);
    configuration.describedAs("Area configuration");
    waits = registers.half("AWR" + number, 0x20 + 2 * number).describedAs("Area waits");
    size = configuration.field("ASZ", 12, 4).describedAs("Size: 64 KB times 2 to this power");
    width =
        configuration
            .field("DBW", 10, 2)
            .describedAs("Bus width: 0 is 8 bits, 1 is 16, 2 is 32")
            .prohibits(3);
    burst = configuration.field("BST", 8, 2).describedAs("Burst length, as a power of 2");
    configuration.flag("SREN", 7).describedAs("Share the area with another bus master");
    prefetch = configuration.flag("PFEN", 6).describedAs("Enable prefetch");
    writable = configuration.flag("WREN", 5).describedAs("Allow writes");
    littleEndian = configuration.flag("LEND", 4).describedAs("Little-endian");
    type =
        configuration.field("TYP", 0, 4).describedAs("Access type").prohibits(10, 11, 12, 13, 14);
    if (number == 0) {
      configuration.resetTo(0xF000);
      waits.resetTo(0x7FFF);
      littleEndian.readOnly();
    }

    Reset undefinedBy = number == 0 ? Reset.OPERATION : Reset.SETTINGS;
    List<Register> all = List.of(configuration, start, waits);
    for (Register register : all) {
      int bit = 1 << all.indexOf(register);
      register.resetOnlyBy(undefinedBy);
      register.onWrite(
          (previous, value, lanes) -> {
            written |= bit;
            listener.written(this, register, previous != register.get());
          });
    }
    device.state(state -> written = state.i32("written" + number, written));
    device.onReset(level -> written = level.includes(undefinedBy) ? 0 : written);
  }

  boolean isConfigured() {
    return number == 0 || written == ALL_WRITTEN;
  }

  /** From a reset until ACR0 is written, CS0 covers everything, takes writes and cannot be off. */
  boolean coversEverything() {
    return number == 0 && (written & 1) == 0;
  }

  Area area(boolean cacheable) {
    long bytes = coversEverything() ? WHOLE_SPACE : (long) SMALLEST_AREA << size.get();
    return new Area(
        number,
        (start.get() << 16) & (int) -bytes,
        bytes,
        Math.min(4, 1 << width.get()),
        1 << burst.get(),
        type.get(),
        waits.get(),
        prefetch.isSet(),
        writable.isSet() || coversEverything(),
        littleEndian.isSet(),
        cacheable);
  }
}
