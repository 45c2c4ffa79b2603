package org.frsim.core.jit.plan;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.PageTables;

/**
 * A run of words that are plain memory and lie in order in the guest memory, so that an address in
 * it can be turned into an index without the page tables. A writable range holds no compiled code,
 * but may start in the same page as some, as the data of a program in RAM usually does.
 *
 * @param firstWord its first address, divided by 4
 * @param tableEntry what the {@link PageTables} hold for reading each of its pages
 */
public record FastRange(int firstWord, int endWord, int tableEntry, boolean writable) {
  /** The index in the guest memory of its first word. */
  public int firstIndex() {
    return firstWord + tableEntry;
  }

  public int endIndex() {
    return endWord + tableEntry;
  }

  public boolean contains(int address) {
    return address >>> 2 >= firstWord && address >>> 2 < endWord;
  }

  /** Whether it is still what it claims to be. Code that was compiled for it is wrong otherwise. */
  boolean isValid(Bus bus) {
    for (int page = firstWord / Bus.PAGE_WORDS; page * Bus.PAGE_WORDS < endWord; page++) {
      if (!isPlainPage(bus, page, tableEntry, writable)) {
        return false;
      }
    }
    return !writable || !bus.hasCodeIn(firstIndex(), endIndex());
  }

  /** Whether the page has this entry, and would be fast to access if it held no compiled code. */
  static boolean isPlainPage(Bus bus, int page, int tableEntry, boolean write) {
    PageTables tables = bus.tables();
    return page >= 0
        && page < tables.read().length
        && tables.read()[page] == tableEntry
        && (!write
            || tables.write()[page] == tableEntry
            || bus.plainIndex(page << Bus.PAGE_BITS, 1 << Bus.PAGE_BITS, true) >= 0);
  }
}
