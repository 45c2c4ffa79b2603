package org.frsim.devices.flash;

import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Lanes;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Reset;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;
import org.frsim.devices.ChipSelectPart;
import org.frsim.devices.NonVolatileMemory;

/**
 * A NOR flash as the bus sees it: a memory until it is given a command (the AMD command set, CFI
 * code 2). An access wider than the part is several bus cycles, lowest address first.
 */
public final class NorFlash implements ChipSelectPart, BusTarget {
  /**
   * Changing the map drops compiled code, so reads become direct again only after this long without
   * a command.
   */
  private static final long QUIET_NANOS = 20_000_000;

  private static final int FIRST_KEY = 0x555;
  private static final int SECOND_KEY = 0x2AA;
  private static final int QUERY_ADDRESS = 0x55;

  private static final int CHIP_ERASE = 0x10;
  private static final int ENTER_BYPASS = 0x20;
  private static final int SECTOR_ERASE = 0x30;
  private static final int RESUME = 0x30;
  private static final int ERASE = 0x80;
  private static final int AUTOSELECT = 0x90;
  private static final int LEAVE_BYPASS = 0x90;
  private static final int QUERY = 0x98;
  private static final int PROGRAM = 0xA0;
  private static final int SUSPEND = 0xB0;
  private static final int RESET = 0xF0;

  private enum Mode {
    ARRAY,
    AUTOSELECT,
    QUERY,
    /** As ARRAY, but programming needs no unlock cycles. */
    BYPASS
  }

  /** What the next write is to be. */
  private enum Expecting {
    FIRST_KEY,
    SECOND_KEY,
    COMMAND,
    PROGRAM_DATA,
    ERASE_FIRST_KEY,
    ERASE_SECOND_KEY,
    ERASE_COMMAND,
    BYPASS_EXIT
  }

  private final FlashChip chip;
  private final FlashArray array;
  private final byte[] queryTable;
  private final int width;
  private final Event quietTime;
  private Runnable remap = () -> {};

  private Mode mode = Mode.ARRAY;
  private Expecting expecting = Expecting.FIRST_KEY;
  private int autoselectBank;
  private boolean direct = true;

  /** It starts erased. */
  public NorFlash(Machine machine, String name, FlashChip chip) {
    this.chip = chip;
    DeviceContext device = machine.newDevice(name, "docs/board-parts.md");
    array = new FlashArray(device, chip);
    queryTable = CfiTable.of(chip);
    width = chip.widthBits() / 8;
    quietTime = device.event("lull", this::quietTimeOver).background();
    device.state(this::visitState);
    device.onReset(this::reset);
  }

  public Memory memory() {
    return array.memory();
  }

  public NonVolatileMemory cells() {
    return array;
  }

  @Override
  public Window window(int start, long size) {
    Window reading = Window.rom(start, size, memory()).withWritesTo(this);
    return direct ? reading : reading.withDataTo(this).withFetchesTo(this);
  }

  @Override
  public void onWindowChange(Runnable action) {
    remap = action;
  }

  @Override
  public int read(int offset, int size, Access access) {
    int at = offset & (memory().size() - 1);
    if (size < width) {
      return Lanes.extract(readCycle(at & -width, access), at | 2, size);
    }
    int value = 0;
    for (int done = 0; done < size; done += width) {
      value = (value << (8 * width)) | readCycle(at + done, access);
    }
    return value;
  }

  @Override
  public void write(int offset, int size, int value) {
    int at = offset & (memory().size() - 1);
    if (size < width) {
      // The lane that is not driven floats high.
      writeCycle(at & -width, Lanes.insert(0xFFFF, at | 2, size, value));
    } else {
      for (int done = 0; done < size; done += width) {
        writeCycle(at + done, (value >>> (8 * (size - width - done))) & Lanes.mask(width));
      }
    }
    if (!readsAsArray()) {
      quietTime.afterNanos(QUIET_NANOS);
      setDirect(false);
    }
  }

  @Override
  public void poke(int offset, int size, int value) {
    memory().write(offset, size, value);
  }

  private int readCycle(int offset, Access access) {
    int wordAddress = offset >>> 1;
    if (mode == Mode.AUTOSELECT && chip.bankAt(offset) == autoselectBank) {
      return chip.identity(wordAddress) & Lanes.mask(width);
    } else if (mode == Mode.QUERY) {
      return queryTable[wordAddress % queryTable.length] & 0xFF;
    } else if (array.showsStatusAt(offset)) {
      return array.status(offset, access != Access.PEEK);
    }
    return memory().read(offset, width);
  }

  private void writeCycle(int offset, int value) {
    int command = value & 0xFF;
    switch (array.activity()) {
      case IDLE -> expecting = decode(offset, value);
      case PROGRAMMING -> {}
      case FAILED -> {
        if (command == RESET) {
          array.clearFailure();
        }
      }
      case COLLECTING_SECTORS, ERASING -> {
        if (command == SUSPEND) {
          array.suspend();
        } else if (array.activity() == FlashArray.Activity.COLLECTING_SECTORS) {
          if (command == SECTOR_ERASE) {
            array.eraseSector(offset);
          } else {
            array.abandon();
          }
        }
      }
    }
  }

  /** Decodes one write to an idle part. An unexpected write ends the command sequence. */
  private Expecting decode(int offset, int value) {
    int address = (offset >>> 1) & 0x7FF;
    int command = value & 0xFF;
    if (expecting == Expecting.PROGRAM_DATA) {
      array.program(offset, value);
    } else if (mode == Mode.BYPASS) {
      return decodeInBypass(command);
    } else if (command == RESET) {
      mode = Mode.ARRAY;
    } else if (command == QUERY && address == QUERY_ADDRESS) {
      mode = Mode.QUERY;
    } else if (command == RESUME && array.isSuspended() && mode == Mode.ARRAY) {
      array.resume();
    } else if (command == 0xAA && address == FIRST_KEY) {
      return expecting == Expecting.ERASE_FIRST_KEY
          ? Expecting.ERASE_SECOND_KEY
          : Expecting.SECOND_KEY;
    } else if (command == 0x55 && address == SECOND_KEY && expecting == Expecting.SECOND_KEY) {
      return Expecting.COMMAND;
    } else if (command == 0x55
        && address == SECOND_KEY
        && expecting == Expecting.ERASE_SECOND_KEY) {
      return Expecting.ERASE_COMMAND;
    } else if (expecting == Expecting.COMMAND && address == FIRST_KEY) {
      return decodeUnlocked(offset, command);
    } else if (expecting == Expecting.ERASE_COMMAND && command == SECTOR_ERASE) {
      array.eraseSector(offset);
    } else if (expecting == Expecting.ERASE_COMMAND
        && command == CHIP_ERASE
        && address == FIRST_KEY) {
      array.eraseChip();
    }
    return Expecting.FIRST_KEY;
  }

  private Expecting decodeUnlocked(int offset, int command) {
    if (command == AUTOSELECT) {
      mode = Mode.AUTOSELECT;
      autoselectBank = chip.bankAt(offset);
    } else if (mode != Mode.ARRAY) {
      // Only the reset command ends autoselect or a query, and no other is taken until then.
      return Expecting.FIRST_KEY;
    } else if (command == ENTER_BYPASS) {
      mode = Mode.BYPASS;
    } else if (command == PROGRAM) {
      return Expecting.PROGRAM_DATA;
    }
    return command == ERASE && !array.isSuspended()
        ? Expecting.ERASE_FIRST_KEY
        : Expecting.FIRST_KEY;
  }

  private Expecting decodeInBypass(int command) {
    if (expecting == Expecting.BYPASS_EXIT && (command == 0 || command == RESET)) {
      mode = Mode.ARRAY;
    } else if (command == PROGRAM) {
      return Expecting.PROGRAM_DATA;
    }
    return command == LEAVE_BYPASS ? Expecting.BYPASS_EXIT : Expecting.FIRST_KEY;
  }

  private boolean readsAsArray() {
    return (mode == Mode.ARRAY || mode == Mode.BYPASS)
        && array.activity() == FlashArray.Activity.IDLE
        && !array.isSuspended();
  }

  private void quietTimeOver() {
    if (readsAsArray()) {
      setDirect(true);
    } else {
      quietTime.afterNanos(QUIET_NANOS);
    }
  }

  private void setDirect(boolean now) {
    if (direct != now) {
      direct = now;
      remap.run();
    }
  }

  /** RESET# is wired to the board's reset pin. Software and watchdog resets do not reach it. */
  private void reset(Reset level) {
    if (level == Reset.PIN) {
      array.abandon();
      mode = Mode.ARRAY;
      expecting = Expecting.FIRST_KEY;
    }
    if (readsAsArray()) {
      quietTime.cancel();
      setDirect(true);
    }
  }

  private void visitState(StateVisitor state) {
    mode = state.choice("mode", mode);
    expecting = state.choice("expecting", expecting);
    if (chip.bankSizes().size() > 1) {
      autoselectBank = state.i32("autoselectBank", autoselectBank);
    }
    direct = state.bool("direct", direct);
  }
}
