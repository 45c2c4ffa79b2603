package org.frsim.core.bus;

import java.util.Arrays;
import java.util.List;

/**
 * For each 1 KiB page of addresses, what to add to {@code address >>> 2} to index the guest memory.
 * A page that needs more than an array access holds {@link #SLOW}, which makes the index negative,
 * so in compiled code the JVM's own bounds check is the only test.
 */
public final class PageTables {
  public static final int SLOW = Integer.MIN_VALUE;

  /** A window over a repeating memory gets fast pages for at least this much of its length. */
  private static final long FAST_REPEATS = 2 << 20;

  private int[] read = new int[0];
  private int[] write = new int[0];
  private boolean flat;
  private int writeFloor;
  private List<Window> windows = List.of();

  PageTables() {}

  /** Shorter than the address space: pages past the end are slow. */
  public int[] read() {
    return read;
  }

  public int[] write() {
    return write;
  }

  /** Whether a read of any address inside the guest memory may skip the table. */
  public boolean isFlat() {
    return flat;
  }

  /** For flat memory: the lowest index at which a write may bypass the table too. */
  public int writeFloor() {
    return writeFloor;
  }

  void rebuild(List<Window> newWindows, GuestMemory guestMemory, List<Bus.Watch> watches) {
    int pages = 0;
    for (Window window : newWindows) {
      // The tables reach only as far as the memories in use, which may be far apart. They have
      // one page more, so that the JIT's check of a stack at the very top finds a slow page there.
      Memory memory = window.memory();
      pages =
          memory != null && memory.isTouched() ? Math.max(pages, fastEndPage(window) + 1) : pages;
    }
    if (pages > read.length) {
      read = new int[pages];
      write = new int[pages];
      makeSlow(0, pages);
    } else {
      for (Window window : windows) {
        makeSlow(firstPage(window), Math.min(read.length, fastEndPage(window)));
      }
    }
    windows = newWindows;
    for (int i = windows.size() - 1; i >= 0; i--) {
      fill(windows.get(i), guestMemory);
    }
    for (Bus.Watch watch : watches) {
      long last = Integer.toUnsignedLong(watch.start()) + watch.length() - 1;
      int to = (int) Math.min(read.length, (last >>> Bus.PAGE_BITS) + 1);
      for (int page = watch.start() >>> Bus.PAGE_BITS; page < to; page++) {
        read[page] = watch.reads() ? SLOW : read[page];
        write[page] = SLOW; // The JIT takes a page that it may write as one that it may read.
      }
    }
    int memoryPages = guestMemory.words.length / Bus.PAGE_WORDS;
    flat = memoryPages <= read.length;
    writeFloor = 0;
    for (int page = 0; flat && page < memoryPages; page++) {
      flat = read[page] == 0;
      writeFloor = write[page] == 0 ? writeFloor : (page + 1) * Bus.PAGE_WORDS;
    }
  }

  /** Makes writes slow at every address that reaches this page of the guest memory. */
  void protect(int memoryPage) {
    writeFloor = Math.max(writeFloor, (memoryPage + 1) * Bus.PAGE_WORDS);
    for (Window window : windows) {
      Memory memory = window.memory();
      int offset = memory == null ? -1 : memory.offsetOf(memoryPage * Bus.PAGE_WORDS);
      if (memory != null && offset >= 0) {
        int step = memory.size() >>> Bus.PAGE_BITS;
        for (int page = firstPageAt(window, memory, offset);
            page < fastEndPage(window);
            page += step) {
          if (write[page] == (memoryPage - page) * Bus.PAGE_WORDS) {
            write[page] = SLOW;
          }
        }
      }
    }
  }

  /** Makes the pages of a newly placed chunk fast. Returns false if that takes a rebuild. */
  boolean addChunk(Memory memory, int chunk, GuestMemory guestMemory) {
    for (int i = 0; i < windows.size(); i++) {
      Window window = windows.get(i);
      int end = memory.equals(window.memory()) ? fastEndPage(window) : 0;
      if (end > read.length) {
        return false;
      }
      int step = memory.size() >>> Bus.PAGE_BITS;
      for (int word = 0; end > 0 && word < memory.chunkLength(chunk); word += Bus.PAGE_WORDS) {
        int offset = 4 * (chunk * Memory.CHUNK_WORDS + word);
        for (int page = firstPageAt(window, memory, offset); page < end; page += step) {
          if (!isCoveredBefore(i, page)) {
            makeFast(window, page, memory.indexOf(offset), guestMemory);
          }
        }
      }
    }
    return true;
  }

  static boolean isPageAligned(Window window) {
    return ((window.start() | window.offset() | window.size()) & ((1 << Bus.PAGE_BITS) - 1)) == 0;
  }

  private void fill(Window window, GuestMemory guestMemory) {
    long endPage = (window.end() + (1 << Bus.PAGE_BITS) - 1) >>> Bus.PAGE_BITS;
    makeSlow(firstPage(window), (int) Math.min(endPage, read.length));
    Memory memory = window.memory();
    if (memory == null || !memory.isTouched()) {
      return;
    }
    for (int page = firstPage(window), end = fastEndPage(window); page < end; page++) {
      int index = memory.indexOf(window.offsetOf(page << Bus.PAGE_BITS));
      if (index >= 0) {
        makeFast(window, page, index, guestMemory);
      }
    }
  }

  private void makeFast(Window window, int page, int index, GuestMemory guestMemory) {
    int entry = index - page * Bus.PAGE_WORDS;
    read[page] = window.directRead() ? entry : SLOW;
    write[page] =
        window.directWrite() && !guestMemory.hasCodeInPage(index / Bus.PAGE_WORDS) ? entry : SLOW;
  }

  /** Whether a window before this one has any part of the page. */
  private boolean isCoveredBefore(int window, int page) {
    long start = (long) page << Bus.PAGE_BITS;
    for (int i = 0; i < window; i++) {
      if (windows.get(i).first() < start + (1 << Bus.PAGE_BITS) && start < windows.get(i).end()) {
        return true;
      }
    }
    return false;
  }

  /** The lowest page at which the window would show this offset of its memory. */
  private static int firstPageAt(Window window, Memory memory, int offset) {
    int distance = (offset >>> Bus.PAGE_BITS) - (window.offset() >>> Bus.PAGE_BITS);
    return firstPage(window) + Math.floorMod(distance, memory.size() >>> Bus.PAGE_BITS);
  }

  private void makeSlow(int from, int to) {
    if (from < to) {
      Arrays.fill(read, from, to, SLOW);
      Arrays.fill(write, from, to, SLOW);
    }
  }

  private static int firstPage(Window window) {
    return window.start() >>> Bus.PAGE_BITS;
  }

  private static int fastEndPage(Window window) {
    Memory memory = window.memory();
    if (memory == null || !isPageAligned(window)) {
      return 0;
    }
    long end = Math.min(window.end(), window.first() + Math.max(memory.size(), FAST_REPEATS));
    return (int) (end >>> Bus.PAGE_BITS);
  }
}
