package org.frsim.core.cpu;

import java.util.Arrays;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.bus.PageTables;
import org.frsim.core.isa.Instruction;
import org.jspecify.annotations.Nullable;

/** Makes the interpreter's fetches and data accesses, and reports them to the timing model. */
public final class DataPath {
  /** Told when an instruction's access needed more than an array access. */
  @FunctionalInterface
  public interface SlowAccessListener {
    void accessedSlowly(int pc, int address, boolean write);
  }

  /** Told of every data access while it is set. */
  public interface AccessSampler {
    void sample(int pc, int address, boolean write);
  }

  private static final int RECENT_PAGES = 512;

  private final int[] recentPages = new int[RECENT_PAGES];
  private final int[] recentOffsets = new int[RECENT_PAGES];
  private final Cpu cpu;
  private final Bus bus;
  private @Nullable Timing timing;
  private @Nullable SlowAccessListener listener;
  private int mapVersion = -1;
  @Nullable AccessSampler sampler;

  // Copies of the bus's arrays, as of the last refresh.
  int[] words = {};
  int[] readTable = {};
  int[] writeTable = {};

  DataPath(Cpu cpu, Bus bus) {
    this.cpu = cpu;
    this.bus = bus;
  }

  public @Nullable Timing timing() {
    return timing;
  }

  public void setTiming(@Nullable Timing timing) {
    this.timing = timing;
  }

  public void setSampler(@Nullable AccessSampler sampler) {
    this.sampler = sampler;
  }

  public void setSlowAccessListener(SlowAccessListener listener) {
    this.listener = listener;
  }

  /** Reloads the bus's arrays if the map has changed, as anything but a fast access may cause. */
  void refresh() {
    if (mapVersion != bus.mapVersion()) {
      reloadMap();
    }
  }

  private void reloadMap() {
    mapVersion = bus.mapVersion();
    words = bus.words();
    readTable = bus.tables().read();
    writeTable = bus.tables().write();
    Arrays.fill(recentPages, -1);
  }

  int fetch(int address) {
    int offset = codeOffset(address);
    return offset == PageTables.SLOW ? bus.fetch(address) : wordAt(words, offset, address);
  }

  /** As {@link Bus#codeIndex}, but quick for pages that were used lately. */
  public int codeIndex(int address) {
    refresh();
    int offset = codeOffset(address);
    return offset == PageTables.SLOW ? -1 : (address >>> 2) + offset;
  }

  /** As an entry of {@link PageTables}, for fetches. */
  int codeOffset(int address) {
    int page = address >>> Bus.PAGE_BITS;
    int recent = page & (RECENT_PAGES - 1);
    return recentPages[recent] == page ? recentOffsets[recent] : findCode(address, recent);
  }

  /** The address is even. A shift uses five bits of its count, which leaves 0 or 16. */
  static int wordAt(int[] words, int codeOffset, int address) {
    return (words[(address >>> 2) + codeOffset] << (address << 3)) >>> 16;
  }

  int load(int address, int size) {
    return load(address, size, false);
  }

  int load(int address, int size, boolean toModify) {
    if (sampler != null) {
      sampler.sample(cpu.pc, address, false);
    }
    int index = Bus.fastIndex(readTable, address);
    int value =
        index >= 0
            ? Lanes.extract(words[index], address, size)
            : loadSlowly(address, size, toModify);
    if (timing != null) {
      timing.accessed(address, size, false);
    }
    return value;
  }

  void store(int address, int size, int value) {
    if (sampler != null) {
      sampler.sample(cpu.pc, address, true);
    }
    int index = Bus.fastIndex(writeTable, address);
    if (index >= 0) {
      words[index] = Lanes.insert(words[index], address, size, value);
    } else {
      bus.write(address, size, value);
      afterSlowAccess(address, true);
    }
    if (timing != null) {
      timing.accessed(address, size, true);
    }
  }

  private int findCode(int address, int recent) {
    int index = bus.codeIndex(address);
    if (index < 0) {
      return PageTables.SLOW;
    }
    recentPages[recent] = address >>> Bus.PAGE_BITS;
    recentOffsets[recent] = index - (address >>> 2);
    return recentOffsets[recent];
  }

  private int loadSlowly(int address, int size, boolean toModify) {
    int value = bus.read(address, size, toModify ? Access.MODIFY : Access.READ);
    afterSlowAccess(address, false);
    return value;
  }

  /**
   * Whether the 16 bytes from the address all repeat this word, as in memory that was never
   * written.
   */
  boolean isFilledWith(int address, int word) {
    for (int offset = 2; offset < 16; offset += 2) {
      if (bus.peek(address + offset, 2) != word) {
        return false;
      }
    }
    return true;
  }

  Instruction peekInstruction(int address) {
    return Instruction.decode(bus.peek(address, 2));
  }

  private void afterSlowAccess(int address, boolean write) {
    refresh();
    if (listener != null) {
      listener.accessedSlowly(cpu.pc, address, write);
    }
  }
}
