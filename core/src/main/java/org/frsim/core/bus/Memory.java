package org.frsim.core.bus;

import java.util.Arrays;
import org.frsim.core.state.Pages;
import org.frsim.core.state.StateVisitor;

/**
 * A RAM or ROM, which starts as zeros. Offsets wrap at its size. Writing here from Java, by any
 * method, drops the compiled code that was made from the bytes changed.
 */
public final class Memory {
  private static final int[] ZEROS = new int[Pages.WORDS];

  private final GuestMemory guestMemory;
  private final String name;
  private final int size;

  /** The index of the first word in the guest memory. */
  final int base;

  private Pages lastSaved;

  Memory(GuestMemory guestMemory, String name, int base, int size) {
    this.guestMemory = guestMemory;
    this.name = name;
    this.base = base;
    this.size = size;
    this.lastSaved = new Pages(new int[(size / 4 + Pages.WORDS - 1) / Pages.WORDS][]);
  }

  public String name() {
    return name;
  }

  /** In bytes. */
  public int size() {
    return size;
  }

  /** Reads 1, 2 or 4 aligned bytes, big-endian. */
  public int read(int offset, int bytes) {
    return Lanes.extract(guestMemory.get(indexOf(offset)), offset, bytes);
  }

  public void write(int offset, int bytes, int value) {
    int index = indexOf(offset);
    guestMemory.set(index, Lanes.insert(guestMemory.get(index), offset, bytes, value));
  }

  public byte[] readBytes(int offset, int length) {
    byte[] data = new byte[length];
    for (int i = 0; i < length; i++) {
      data[i] = (byte) read(offset + i, 1);
    }
    return data;
  }

  public void writeBytes(int offset, byte[] data) {
    for (int i = 0; i < data.length; i++) {
      write(offset + i, 1, data[i]);
    }
  }

  /** Sets a word-aligned range to one byte value, as erasing does. */
  public void fill(int offset, int length, int byteValue) {
    for (int at = 0; at < length; at += 4) {
      guestMemory.set(indexOf(offset + at), (byteValue & 0xFF) * 0x01010101);
    }
  }

  int indexOf(int offset) {
    return base
        + ((offset >= 0 && offset < size ? offset : Integer.remainderUnsigned(offset, size)) >>> 2);
  }

  void visitState(StateVisitor state) {
    lastSaved = state.pages(name, state.restoring() ? lastSaved : capture());
    if (state.restoring()) {
      for (int page = 0; page < lastSaved.count(); page++) {
        int[] saved = lastSaved.page(page);
        if (saved != null && saved.length != pageLength(page)) {
          throw state.invalid(name, "has a page of the wrong length");
        }
        rememoryPage(page, saved == null ? ZEROS : saved);
      }
    }
  }

  private Pages capture() {
    int[][] pages = new int[lastSaved.count()][];
    for (int page = 0; page < pages.length; page++) {
      int[] before = lastSaved.page(page);
      if (before != null && holds(page, before)) {
        pages[page] = before;
      } else if (!holds(page, ZEROS)) {
        int from = base + page * Pages.WORDS;
        pages[page] = Arrays.copyOfRange(guestMemory.words, from, from + pageLength(page));
      }
    }
    return new Pages(pages);
  }

  private void rememoryPage(int page, int[] words) {
    if (!holds(page, words)) {
      for (int i = 0; i < pageLength(page); i++) {
        guestMemory.set(base + page * Pages.WORDS + i, words[i]);
      }
    }
  }

  private boolean holds(int page, int[] words) {
    int from = base + page * Pages.WORDS;
    int length = pageLength(page);
    return from >= guestMemory.words.length
        ? words == ZEROS
        : Arrays.equals(guestMemory.words, from, from + length, words, 0, length);
  }

  private int pageLength(int page) {
    return Math.min(Pages.WORDS, size / 4 - page * Pages.WORDS);
  }
}
