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

  /** When flat: the index from which on a write may skip the table too. */
  public int writeFloor() {
    return writeFloor;
  }

  void rebuild(List<Window> newWindows, GuestMemory guestMemory, List<Bus.Watch> watches) {
    int pages = 0;
    for (Window window : newWindows) {
      pages = Math.max(pages, fastEndPage(window));
    }
    if (pages > read.length) {
      read = new int[pages];
      write = new int[pages];
      makeSlow(0, pages);
    } else {
      for (Window window : windows) {
        makeSlow(firstPage(window), fastEndPage(window));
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
      int inMemory = memory == null ? -1 : memoryPage - memory.base / Bus.PAGE_WORDS;
      if (memory != null && inMemory >= 0 && inMemory < memory.size() >>> Bus.PAGE_BITS) {
        int step = memory.size() >>> Bus.PAGE_BITS;
        int first =
            firstPage(window) + Math.floorMod(inMemory - (window.offset() >>> Bus.PAGE_BITS), step);
        for (int page = first; page < fastEndPage(window); page += step) {
          if (write[page] == (memoryPage - page) * Bus.PAGE_WORDS) {
            write[page] = SLOW;
          }
        }
      }
    }
  }

  static boolean isPageAligned(Window window) {
    return ((window.start() | window.offset() | window.size()) & ((1 << Bus.PAGE_BITS) - 1)) == 0;
  }

  private void fill(Window window, GuestMemory guestMemory) {
    long endPage = (window.end() + (1 << Bus.PAGE_BITS) - 1) >>> Bus.PAGE_BITS;
    makeSlow(firstPage(window), (int) Math.min(endPage, read.length));
    Memory memory = window.memory();
    if (memory == null) {
      return;
    }
    for (int page = firstPage(window), end = fastEndPage(window); page < end; page++) {
      int index = memory.indexOf(window.offsetOf(page << Bus.PAGE_BITS));
      if (index < guestMemory.words.length) {
        int entry = index - page * Bus.PAGE_WORDS;
        read[page] = window.directRead() ? entry : SLOW;
        write[page] =
            window.directWrite() && !guestMemory.hasCodeInPage(index / Bus.PAGE_WORDS)
                ? entry
                : SLOW;
      }
    }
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
