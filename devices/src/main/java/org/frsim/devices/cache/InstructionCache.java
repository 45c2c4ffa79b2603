package org.frsim.devices.cache;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.Lanes;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.ChipRule;

/**
 * The 4 KB two-way instruction cache (core manual 4.2). Accurate timing drives its tags. The CPU
 * always runs what memory holds. Where a chip would run a stale copy, a rule is broken instead.
 */
public final class InstructionCache {
  public static final BlockType TYPE = BlockType.single("cache", 0xE1, InstructionCache::new);

  /** The result of a fetch. */
  public enum Outcome {
    /** A hit in the way that was used last, which changes nothing. */
    HIT,
    /** A hit that changes which way was used last. */
    HIT_IN_OTHER_WAY,
    MISS,
    /** A miss that found both ways locked, which costs a cycle more. */
    LOCKED_OUT,
    /** A miss that the global lock kept out of the cache. It costs no more than any other miss. */
    NOT_TAKEN_IN
  }

  private static final int BLOCK_BYTES = 16;
  private static final int SMALLEST_SETS = 32;
  private static final int NEEDS_FLUSH = 1;
  private static final int NEEDS_UNLOCK = 2;

  private final Machine machine;
  private final DeviceContext device;
  private final CacheTags tags = new CacheTags();
  private final CacheRam ram;
  private final Field size;
  private final Field ramMode;
  private final Field lockAll;
  private final Field lockFailed;
  private final Field lockNew;
  private final Field enable;
  private final List<Runnable> listeners = new ArrayList<>();

  /** What firmware still owes since a reset or a change of size left the tags undefined. */
  private int owed;

  // These follow from the registers. They are kept here because every fetch needs them.
  private int sets = CacheTags.MAX_SETS;
  private boolean caching;

  private InstructionCache(Backplane backplane, Block block) {
    machine = backplane.machine();
    device = machine.newDevice(block.name(), "core manual 4.2");
    ram = new CacheRam(backplane, this, tags);
    Registers registers = backplane.registers(device, block);
    for (int way = 0; way < 2; way++) {
      backplane.addLoadable(CacheRam.addressOf(way), ram.way(way));
    }
    onChange(() -> backplane.addressMap().setCacheRam(ram.windows()));

    Register capacity = registers.byteWide("ISIZE", 0).describedAs("Cache size").resetTo(2);
    size =
        capacity
            .field("SIZE", 0, 2)
            .describedAs("Cache size: 0 is 1 KB, 1 is 2 KB, 2 is 4 KB")
            .prohibits(3);
    size.onChange(() -> owed = NEEDS_FLUSH | NEEDS_UNLOCK);

    Register control = registers.byteWide("ICHCR", 0xE0).describedAs("Cache control");
    ramMode = control.flag("RAM", 7).describedAs("Use the cache as RAM");
    lockAll = control.flag("GBLK", 5).describedAs("Lock every valid entry");
    lockFailed =
        control.flag("ALFL", 4).describedAs("An entry could not be locked").clearedByWritingZero();
    lockNew = control.flag("EOLK", 3).describedAs("Lock entries as they are filled");
    control.trigger("ELKR", 2, this::unlock).describedAs("Release all entry locks");
    control.trigger("FLSH", 1, this::flush).describedAs("Invalidate all entries");
    enable = control.flag("ENAB", 0).describedAs("Enable the cache");

    for (Register register : List.of(capacity, control)) {
      String name = register.fullName();
      register.afterRead(() -> checkNotBeforeReti(name)).onWrite(() -> written(name));
    }
    device.state(tags);
    device.state(state -> owed = state.i32("owed", owed));
    device.onReset(
        level -> {
          tags.erase();
          owed = NEEDS_FLUSH | NEEDS_UNLOCK;
          changed();
        });
    device.onRestored(this::changed);
  }

  /** Runs when the windows, or anything but a fetch, may have changed what hits. */
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** It does not cache in RAM mode: our choice. */
  public boolean isCaching() {
    return caching;
  }

  /** The distance between addresses that compete for one set. */
  public int bytesPerWay() {
    return sets * BLOCK_BYTES;
  }

  /**
   * Fetches words of one 16-byte block, given as a bit for each, if the cache holds them all.
   * Otherwise it changes nothing and returns {@link Outcome#MISS}.
   */
  public Outcome fetchIfHeld(int address, int words) {
    return tags.useIfHeld(setOf(address), address, words);
  }

  /** Takes in a word of code that {@link #fetchIfHeld} has missed, unless both ways are locked. */
  public Outcome fill(int address) {
    int set = setOf(address);
    int way = tags.wayOf(set, address);
    if (way < 0) {
      way = tags.victim(set, lockAll.isSet());
      if (way < 0 && tags.victim(set, false) >= 0) {
        return Outcome.NOT_TAKEN_IN;
      }
      if (way < 0) {
        if (lockNew.isSet()) {
          lockFailed.set(true);
        }
        return Outcome.LOCKED_OUT;
      }
      tags.startBlock(set, way, address);
    }
    tags.addWord(set, way, address, lockNew.isSet());
    tags.use(set, way);
    ram.way(way).write(address & (bytesPerWay() - 4), 4, machine.bus().peek(address, 4));
    return Outcome.MISS;
  }

  /** Whether the cache has a copy of the word at this address that memory no longer matches. */
  public boolean differsFromMemory(int address) {
    int set = setOf(address);
    int way = tags.wayOf(set, address);
    return way >= 0
        && tags.holdsWords(set, way, 1 << (address >>> 2 & 3))
        && ram.way(way).read(address & (bytesPerWay() - 4), 4) != machine.bus().peek(address, 4);
  }

  /** The cache's copy of the half-word of code at this address, or -1 if it has none. */
  private int cachedHalf(int address) {
    int set = setOf(address);
    int way = tags.wayOf(set, address);
    return way >= 0 && tags.holdsWords(set, way, 1 << (address >>> 2 & 3))
        ? ram.way(way).read(address & (bytesPerWay() - 2), 2)
        : -1;
  }

  /**
   * Reports it if memory has changed under the cached copy of a half-word that has just run. The
   * copy is then brought up to date, so that each change is reported once.
   *
   * @param pc the instruction that the half-word is part of
   */
  public void checkNotStale(int pc, int address) {
    int cached = cachedHalf(address);
    int current = Lanes.extract(machine.bus().peek(address & -4, 4), address, 2);
    if (cached >= 0 && cached != current) {
      ram.way(tags.wayOf(setOf(address), address)).write(address & (bytesPerWay() - 2), 2, current);
      String detail =
          "the code at "
              + Hex.word(address)
              + " changed while it was cached, and ICHCR.FLSH has not been set since";
      machine.rules().brokenAt(pc, ChipRule.STALE_CODE, "core manual 4.2.3", detail);
    }
  }

  int setOf(int address) {
    return address >>> 4 & (sets - 1);
  }

  boolean isInRamMode() {
    return ramMode.isSet();
  }

  /** How much of the start of each way the cache keeps to itself. */
  int hiddenBytesPerWay() {
    return isCaching() ? bytesPerWay() : 0;
  }

  void checkNotBeforeReti(String what) {
    if (machine.isCpuRunning()
        && Instruction.decode(machine.bus().peek(machine.cpu().pc + 2, 2)).operation
            == Operation.RETI) {
      String detail = what + " accessed by the instruction before RETI";
      machine.rules().broken(ChipRule.CACHE_BEFORE_RETI, "MB91403 manual 1.5.5.2", detail);
    }
  }

  private void flush() {
    tags.flush();
    owed &= ~NEEDS_FLUSH;
  }

  private void unlock() {
    tags.unlock();
    owed &= ~NEEDS_UNLOCK;
  }

  private void written(String register) {
    checkNotBeforeReti(register);
    changed();
    if (isCaching() && owed != 0) {
      device.broken(
          ChipRule.CACHE_NOT_FLUSHED,
          enable.fullName() + " is 1 without both FLSH and ELKR since the last reset or resize");
    }
  }

  private void changed() {
    sets = Math.min(CacheTags.MAX_SETS, SMALLEST_SETS << size.get());
    caching = enable.isSet() && !ramMode.isSet();
    listeners.forEach(Runnable::run);
  }
}
