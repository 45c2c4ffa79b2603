package org.frsim.core.jit.plan;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.PageTables;

/**
 * A run of pages that are plain memory and lie in order in the guest memory, so that an address in
 * it can be turned into an index without the page tables.
 *
 * @param tableEntry what the {@link PageTables} hold for each of its pages
 * @param writable whether it may be written as well as read
 */
public record FastRange(int firstPage, int endPage, int tableEntry, boolean writable) {
  /** The index in the guest memory of its first word. */
  public int firstIndex() {
    return firstPage * Bus.PAGE_WORDS + tableEntry;
  }

  public int endIndex() {
    return endPage * Bus.PAGE_WORDS + tableEntry;
  }

  public boolean contains(int address) {
    int page = address >>> Bus.PAGE_BITS;
    return page >= firstPage && page < endPage;
  }

  /** Whether the tables still agree with it. Code that was compiled for it is wrong otherwise. */
  public boolean isValid(PageTables tables) {
    int[] table = writable ? tables.write() : tables.read();
    int page = firstPage;
    while (page < endPage && page < table.length && table[page] == tableEntry) {
      page++;
    }
    return page == endPage;
  }
}
