package org.frsim.core.bus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.jspecify.annotations.Nullable;

/**
 * The 32-bit big-endian address space, as the CPU and DMA see it. Sizes are 1, 2 or 4 bytes, and
 * the low address bits are ignored to align an access (core manual 4.4.3).
 */
public final class Bus implements Stateful {
  public static final int PAGE_BITS = 10;
  public static final int PAGE_WORDS = 1 << (PAGE_BITS - 2);

  /** All the memories of a machine together. */
  public static final int MAX_MEMORY_BYTES = 384 << 20;

  /** A range whose accesses are shown to an observer. */
  public record Watch(int start, int length, boolean reads, boolean writes, BusObserver observer) {
    boolean sees(int address, int size, boolean write) {
      return (write ? writes : reads)
          && (Integer.compareUnsigned(address - start, length) < 0
              || Integer.compareUnsigned(start - address, size) < 0);
    }
  }

  private final GuestMemory guestMemory = new GuestMemory(this);
  private final PageTables tables = new PageTables();
  private final List<Memory> memories = new ArrayList<>();
  private final Runnable endSlice;
  private Window[] windows = {};
  private boolean[] plainDevices = {};
  private List<Watch> watches = List.of();
  private BusTarget holes = new FaultingHole();
  private @Nullable BusObserver deviceObserver;
  private @Nullable CodeListener codeListener;
  private int mapVersion;

  // Firmware tends to access one device repeatedly, so the last device window is cached.
  private BusTarget recentDevice = holes;
  private int recentStart;
  private int recentSize;
  private int recentOffset;

  public Bus(Runnable endSlice) {
    this.endSlice = endSlice;
  }

  /** Adds a memory, saved with the machine under its name. The size is a multiple of 1 KiB. */
  public Memory newMemory(String name, int size) {
    long total = size;
    for (Memory memory : memories) {
      total += memory.size();
    }
    if (size <= 0 || size % (1 << PAGE_BITS) != 0 || total > MAX_MEMORY_BYTES) {
      throw new IllegalArgumentException("memory " + name + " cannot have " + size + " bytes");
    }
    Memory memory = new Memory(guestMemory, name, size);
    memories.add(memory);
    guestMemory.add(memory);
    return memory;
  }

  public List<Memory> memories() {
    return Collections.unmodifiableList(memories);
  }

  /**
   * Replaces the address map. Where windows overlap, the earlier one answers. The map is not saved:
   * a board derives it from its registers again after a restore.
   */
  public void map(List<Window> newWindows) {
    if (!newWindows.equals(Arrays.asList(windows))) {
      windows = newWindows.toArray(new Window[0]);
      rebuildTables();
      for (Watch watch : watches) {
        watch.observer().remapped();
      }
    }
  }

  /**
   * Sets what handles accesses outside every window. It gets the address as its offset. The default
   * crashes the firmware.
   */
  public void setHoles(BusTarget target) {
    holes = target;
  }

  public @Nullable Window windowAt(int address) {
    for (int i = 0; i < windows.length; i++) {
      if (windows[i].contains(address)) {
        rememberDevice(i);
        return windows[i];
      }
    }
    return null;
  }

  public int read(int address, int size) {
    return read(address, size, Access.READ);
  }

  public int read(int address, int size, Access access) {
    int index = fastIndex(tables.read(), address);
    if (index >= 0) {
      return Lanes.extract(guestMemory.words[index], address, size);
    }
    int offset = (address & -size) - recentStart;
    return offset >= 0 && offset < recentSize
        ? recentDevice.read(offset + recentOffset, size, access) & Lanes.mask(size)
        : readSlowly(address & -size, size, access);
  }

  public void write(int address, int size, int value) {
    int index = fastIndex(tables.write(), address);
    if (index >= 0) {
      guestMemory.words[index] = Lanes.insert(guestMemory.words[index], address, size, value);
      return;
    }
    int offset = (address & -size) - recentStart;
    if (offset >= 0 && offset < recentSize) {
      recentDevice.write(offset + recentOffset, size, value & Lanes.mask(size));
    } else {
      writeSlowly(address & -size, size, value & Lanes.mask(size));
    }
  }

  /** A debugger's read: no side effects, no warnings, and 0 where nothing is. */
  public int peek(int address, int size) {
    return read(address, size, Access.PEEK);
  }

  /** A debugger's or loader's write, which also changes ROM. False if nothing is there. */
  public boolean poke(int address, int size, int value) {
    Window window = windowAt(address);
    if (window == null) {
      return false;
    }
    int offset = window.offsetOf(address & -size);
    if (window.memory() != null && (window.directRead() || window.target() == null)) {
      window.memory().write(offset, size, value);
    } else if (window.target() != null) {
      window.target().poke(offset, size, value & Lanes.mask(size));
    }
    return true;
  }

  /** Reads a half-word of code. */
  public int fetch(int address) {
    return readSlowly(address & -2, 2, Access.FETCH);
  }

  public void addWatch(Watch watch) {
    watches = new ArrayList<>(watches);
    watches.add(watch);
    rebuildTables();
  }

  public void removeWatch(Watch watch) {
    watches = new ArrayList<>(watches);
    watches.remove(watch);
    rebuildTables();
  }

  /** Shows an observer every data access that a {@link BusTarget} answers. */
  public void observeDevices(@Nullable BusObserver observer) {
    deviceObserver = observer;
    mapVersion++;
    recentSize = 0;
  }

  @Override
  public void visitState(StateVisitor state) {
    for (Memory memory : memories) {
      memory.visitState(state);
    }
  }

  // The methods below are for the engines.

  /** The guest memory. The array may have been replaced after {@link CodeListener#mapChanged}. */
  public int[] words() {
    return guestMemory.words;
  }

  public PageTables tables() {
    return tables;
  }

  /** Counts changes of the map and its observers, so that what is cached from it can be checked. */
  public int mapVersion() {
    return mapVersion;
  }

  /** The address's index in the guest memory, or a negative number if its page is slow. */
  public static int fastIndex(int[] table, int address) {
    int page = address >>> PAGE_BITS;
    return page < table.length ? (address >>> 2) + table[page] : PageTables.SLOW;
  }

  /**
   * Where in the guest memory the code at this address is, or -1 unless its whole page is plain
   * code.
   */
  public int codeIndex(int address) {
    long pageStart = Integer.toUnsignedLong(address) >>> PAGE_BITS << PAGE_BITS;
    for (Window window : windows) {
      if (window.first() < pageStart + (1 << PAGE_BITS) && pageStart < window.end()) {
        Memory memory = window.memory();
        if (memory == null || !window.directFetch() || !PageTables.isPageAligned(window)) {
          return -1;
        }
        return memory.indexOf(window.offsetOf(address));
      }
    }
    return -1;
  }

  /**
   * The index in {@link #words} of an access that does nothing but read or write memory, or a
   * negative number. Unlike {@link #fastIndex}, it looks inside pages that hold code or a watch.
   */
  public int plainIndex(int address, int size, boolean write) {
    int index = fastIndex(write ? tables.write() : tables.read(), address);
    Window window = index < 0 ? windowAt(address) : null;
    if (window == null
        || window.memory() == null
        || !(write ? window.directWrite() : window.directRead())
        || !PageTables.isPageAligned(window)
        || isWatched(address & -size, size, write)) {
      return index;
    }
    return window.memory().indexOf(window.offsetOf(address));
  }

  /** What a device promises about later reads here. Null if it does not, or if they are watched. */
  public @Nullable Forecast forecast(int address, int size) {
    int aligned = address & -size;
    Window window = windowAt(aligned);
    return window == null
            || window.target() == null
            || window.directRead()
            || deviceObserver != null
            || isWatched(aligned, size, false)
        ? null
        : window.target().forecast(window.offsetOf(aligned), size);
  }

  /**
   * Whether a write here reaches a register that promises {@link Forecast#KEEP_ALIVE}, unwatched.
   */
  public boolean isKeepAlive(int address, int size) {
    return Forecast.KEEP_ALIVE.equals(forecast(address, size))
        && !isWatched(address & -size, size, true);
  }

  /**
   * Whether any access is being watched, so that none may bypass {@link #read} and {@link #write}.
   */
  public boolean isObserved() {
    return deviceObserver != null || !watches.isEmpty();
  }

  /** Whether any word in this range of {@link #words} is marked as compiled. */
  public boolean hasCodeIn(int fromIndex, int toIndex) {
    return guestMemory.hasCodeIn(fromIndex, toIndex);
  }

  public void setCodeListener(CodeListener listener) {
    codeListener = listener;
  }

  /**
   * Notes that a word has been compiled. Writes to its page then take the slow path, which checks
   * for changed code.
   */
  public void markCode(int wordIndex) {
    if (!guestMemory.hasCodeInPage(wordIndex / PAGE_WORDS)) {
      tables.protect(wordIndex / PAGE_WORDS);
    }
    guestMemory.markCode(wordIndex);
  }

  /**
   * Clears the marks in a page of the guest memory. The next write to the page makes it fast again.
   */
  public void unmarkCode(int memoryPage) {
    guestMemory.unmarkPage(memoryPage);
  }

  void codeOverwritten(int wordIndex) {
    if (codeListener != null) {
      codeListener.codeOverwritten(wordIndex);
    }
  }

  /** A chunk of a memory now has its place in {@link #words}, so its pages can be fast. */
  void chunkAllocated(Memory memory, int chunk) {
    if (!watches.isEmpty() || !tables.addChunk(memory, chunk, guestMemory)) {
      rebuildTables();
    }
  }

  void rebuildTables() {
    tables.rebuild(List.of(windows), guestMemory, watches);
    mapVersion++;
    findPlainDevices();
    recentSize = 0;
    endSlice.run();
    if (codeListener != null) {
      codeListener.mapChanged();
    }
  }

  /** Makes the window the most recent device, unless it is partly hidden or is being observed. */
  private void rememberDevice(int index) {
    Window window = windows[index];
    if (plainDevices[index] && window.target() != null && deviceObserver == null) {
      recentDevice = window.target();
      recentStart = window.start();
      recentSize = (int) window.size();
      recentOffset = window.offset();
    }
  }

  private void findPlainDevices() {
    plainDevices = new boolean[windows.length];
    for (int i = 0; i < windows.length; i++) {
      Window window = windows[i];
      boolean plain =
          watches.isEmpty() && window.memory() == null && window.size() <= Integer.MAX_VALUE;
      for (int earlier = 0; earlier < i; earlier++) {
        plain &= !window.overlaps(windows[earlier]);
      }
      plainDevices[i] = plain;
    }
  }

  private int readSlowly(int address, int size, Access access) {
    Window window = windowAt(address);
    boolean data = access == Access.READ || access == Access.MODIFY;
    int value;
    if (window != null
        && window.memory() != null
        && (access == Access.FETCH ? window.directFetch() : window.directRead())) {
      if (data) {
        window.memory().allocate(window.offsetOf(address));
      }
      value = window.memory().read(window.offsetOf(address), size);
    } else {
      value =
          window == null || window.target() == null
              ? holes.read(address, size, access)
              : window.target().read(window.offsetOf(address), size, access);
      value &= Lanes.mask(size);
      if (data && deviceObserver != null) {
        deviceObserver.accessed(address, size, value, false);
      }
    }
    if (data && !watches.isEmpty()) {
      showWatchers(address, size, value, false);
    }
    return value;
  }

  private void writeSlowly(int address, int size, int value) {
    Window window = windowAt(address);
    if (window != null && window.memory() != null && window.directWrite()) {
      int index = window.memory().allocate(window.offsetOf(address));
      window.memory().write(window.offsetOf(address), size, value);
      reopenPage(address, index);
    } else {
      if (window == null) {
        holes.write(address, size, value);
      } else if (window.target() != null) {
        window.target().write(window.offsetOf(address), size, value);
      }
      if (deviceObserver != null) {
        deviceObserver.accessed(address, size, value, true);
      }
    }
    if (!watches.isEmpty()) {
      showWatchers(address, size, value, true);
    }
  }

  /** Makes writes to a page of RAM fast again once it holds no compiled code. */
  private void reopenPage(int address, int index) {
    if (watches.isEmpty()
        && fastIndex(tables.read(), address) == index
        && !guestMemory.hasCodeInPage(index / PAGE_WORDS)) {
      tables.write()[address >>> PAGE_BITS] = tables.read()[address >>> PAGE_BITS];
    }
  }

  private boolean isWatched(int address, int size, boolean write) {
    for (int i = 0; i < watches.size(); i++) {
      if (watches.get(i).sees(address, size, write)) {
        return true;
      }
    }
    return false;
  }

  private void showWatchers(int address, int size, int value, boolean write) {
    for (Watch watch : watches) {
      if (watch.sees(address, size, write)) {
        watch.observer().accessed(address, size, value, write);
      }
    }
  }
}
