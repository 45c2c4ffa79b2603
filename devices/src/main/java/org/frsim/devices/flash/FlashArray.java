package org.frsim.devices.flash;

import java.util.Arrays;
import java.util.BitSet;
import org.frsim.core.bus.Memory;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.NonVolatileMemory;

/** A flash's cells, and the embedded program and erase operations that change them. */
final class FlashArray implements NonVolatileMemory {
  /** How long the part waits for further sectors before it starts to erase. */
  private static final long SECTOR_WINDOW_NANOS = 50_000;

  private static final int DATA_POLLING = 0x80;
  private static final int TOGGLE = 0x40;
  private static final int TIME_EXCEEDED = 0x20;
  private static final int ERASE_BEGUN = 0x08;
  private static final int SECTOR_TOGGLE = 0x04;

  enum Activity {
    IDLE,
    PROGRAMMING,
    /** A program tried to turn a 0 into a 1. Only the reset command ends this. */
    FAILED,
    COLLECTING_SECTORS,
    ERASING
  }

  private final Memory memory;
  private final Scheduler scheduler;
  private final FlashChip chip;
  private final int width;
  private final int[] bounds;
  private final Event done;
  private final DeviceContext device;
  private Listener listener = (offset, length) -> {};

  private final BitSet toErase = new BitSet();
  private Activity activity = Activity.IDLE;
  private boolean wholeChip;
  private long suspendedTicks;
  private int programOffset;
  private int programValue;
  private int toggles;

  FlashArray(DeviceContext device, FlashChip chip) {
    this.device = device;
    this.chip = chip;
    memory = device.machine().bus().newMemory(device.name(), chip.size());
    memory.fill(0, chip.size(), 0xFF);
    scheduler = device.machine().scheduler();
    width = chip.widthBits() / 8;
    bounds = chip.sectorBounds();
    done = device.event("done", this::finishStep);
    device.state(this::visitState);
  }

  Memory memory() {
    return memory;
  }

  @Override
  public DeviceContext device() {
    return device;
  }

  @Override
  public void setListener(Listener listener) {
    this.listener = listener;
  }

  Activity activity() {
    return activity;
  }

  /** Whether an erase is waiting to be resumed. */
  boolean isSuspended() {
    return !toErase.isEmpty()
        && activity != Activity.COLLECTING_SECTORS
        && activity != Activity.ERASING;
  }

  /** Whether a read here gives the status instead of the cells. */
  boolean showsStatusAt(int offset) {
    return isBeingErased(offset) || isBusyIn(chip.bankAt(offset));
  }

  private boolean isBusyIn(int bank) {
    return switch (activity) {
      case IDLE -> false;
      case PROGRAMMING, FAILED -> chip.bankAt(programOffset) == bank;
      case COLLECTING_SECTORS, ERASING -> wholeChip || isErasingIn(bank);
    };
  }

  private boolean isErasingIn(int bank) {
    for (int sector = toErase.nextSetBit(0); sector >= 0; sector = toErase.nextSetBit(sector + 1)) {
      if (chip.bankAt(bounds[sector]) == bank) {
        return true;
      }
    }
    return false;
  }

  int status(int offset, boolean toggle) {
    boolean busy = isBusyIn(chip.bankAt(offset));
    if (toggle) {
      toggles ^= (busy ? TOGGLE : 0) | (isBeingErased(offset) ? SECTOR_TOGGLE : 0);
    }
    return toggles
        | switch (busy ? activity : Activity.IDLE) {
          case IDLE -> DATA_POLLING;
          case PROGRAMMING -> ~programValue & DATA_POLLING;
          case FAILED -> (~programValue & DATA_POLLING) | TIME_EXCEEDED;
          case COLLECTING_SECTORS -> 0;
          case ERASING -> ERASE_BEGUN;
        };
  }

  void program(int offset, int value) {
    if (!isBeingErased(offset)) {
      programOffset = offset;
      programValue = value;
      activity = Activity.PROGRAMMING;
      done.afterNanos(FlashChip.PROGRAM_MICROS * 1000L);
    }
  }

  void eraseSector(int offset) {
    toErase.set(sectorAt(offset));
    wholeChip = false;
    activity = Activity.COLLECTING_SECTORS;
    done.afterNanos(SECTOR_WINDOW_NANOS);
  }

  void eraseChip() {
    toErase.set(0, bounds.length - 1);
    wholeChip = true;
    eraseNext();
  }

  void suspend() {
    if (!wholeChip) {
      if (activity == Activity.COLLECTING_SECTORS) {
        eraseNext();
      }
      suspendedTicks = done.dueTick() - scheduler.now();
      done.cancel();
      activity = Activity.IDLE;
    }
  }

  void resume() {
    activity = Activity.ERASING;
    done.atTick(scheduler.now() + suspendedTicks);
  }

  void clearFailure() {
    activity = Activity.IDLE;
  }

  /** Aborts the operation under way. Unfinished words and sectors keep their old contents. */
  void abandon() {
    done.cancel();
    toErase.clear();
    activity = Activity.IDLE;
  }

  @Override
  public int size() {
    return memory.size();
  }

  @Override
  public byte[] read(int offset, int length) {
    return memory.readBytes(offset, length);
  }

  @Override
  public void load(byte[] bytes) {
    memory.writeBytes(0, bytes);
  }

  private void finishStep() {
    if (activity == Activity.PROGRAMMING) {
      int result = memory.read(programOffset, width) & programValue;
      memory.write(programOffset, width, result);
      activity = result == programValue ? Activity.IDLE : Activity.FAILED;
      listener.changed(programOffset, width);
      return;
    }
    int sector = toErase.nextSetBit(0);
    if (activity == Activity.ERASING && sector >= 0) {
      int length = bounds[sector + 1] - bounds[sector];
      memory.fill(bounds[sector], length, 0xFF);
      toErase.clear(sector);
      listener.changed(bounds[sector], length);
    }
    eraseNext();
  }

  private void eraseNext() {
    activity = toErase.isEmpty() ? Activity.IDLE : Activity.ERASING;
    if (activity == Activity.ERASING) {
      done.afterNanos(FlashChip.SECTOR_ERASE_MILLIS * 1_000_000L);
    }
  }

  private boolean isBeingErased(int offset) {
    return !toErase.isEmpty() && toErase.get(sectorAt(offset));
  }

  private int sectorAt(int offset) {
    int found = Arrays.binarySearch(bounds, offset);
    return found >= 0 ? found : -found - 2;
  }

  private void visitState(StateVisitor state) {
    BitSet sectors = BitSet.valueOf(state.bytes("toErase", toErase.toByteArray()));
    if (sectors.length() >= bounds.length) {
      throw state.invalid("toErase", "names a sector that the flash lacks");
    }
    toErase.clear();
    toErase.or(sectors);
    activity = state.choice("activity", activity);
    wholeChip = state.bool("wholeChip", wholeChip);
    suspendedTicks = state.i64("suspendedTicks", suspendedTicks);
    programOffset = state.i32("programOffset", programOffset, 0, size() - width) & -width;
    programValue = state.i32("programValue", programValue, 0, 0xFFFF);
    toggles = state.i32("toggles", toggles, 0, TOGGLE | SECTOR_TOGGLE);
  }
}
