package org.frsim.core.bus;

import java.util.Arrays;
import org.frsim.core.state.Pages;
import org.frsim.core.state.StateVisitor;

/**
 * A RAM or ROM, which starts as zeros. Offsets wrap at its size. Writing here from Java, by any
 * method, drops the compiled code that was made from the bytes changed. Parts that are never
 * touched take no time and no room.
 */
public final class Memory {
  /** Memory is allocated in chunks of 64 KiB. */
  static final int CHUNK_BITS = 16;

  static final int CHUNK_WORDS = 1 << (CHUNK_BITS - 2);

  private static final int CHUNK_BYTES = 1 << CHUNK_BITS;
  private static final int SAVED_PAGES_PER_CHUNK = CHUNK_WORDS / Pages.WORDS;
  private static final int NOT_PLACED = -1;
  private static final int[] ZEROS = new int[Pages.WORDS];

  private final GuestMemory guestMemory;
  private final String name;
  private final int size;

  /** By chunk: the index of its first word in the guest memory. */
  private final int[] bases;

  /** By chunk: a page of the one value that it holds for as long as it has no place. */
  private final int[][] blanks;

  private boolean touched;
  private Pages lastSaved;

  Memory(GuestMemory guestMemory, String name, int size) {
    this.guestMemory = guestMemory;
    this.name = name;
    this.size = size;
    bases = new int[(size + CHUNK_BYTES - 1) / CHUNK_BYTES];
    blanks = new int[bases.length][];
    Arrays.fill(bases, NOT_PLACED);
    Arrays.fill(blanks, ZEROS);
    lastSaved = new Pages(new int[(size / 4 + Pages.WORDS - 1) / Pages.WORDS][]);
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
    return Lanes.extract(wordAt(offset), offset, bytes);
  }

  public void write(int offset, int bytes, int value) {
    int index = indexOf(offset);
    int before = index == NOT_PLACED ? wordAt(offset) : guestMemory.words[index];
    int after = Lanes.insert(before, offset, bytes, value);
    if (after != before) {
      guestMemory.set(index == NOT_PLACED ? allocate(offset) : index, after);
    }
  }

  public byte[] readBytes(int offset, int length) {
    byte[] data = new byte[length];
    for (int i = 0; i < length; i++) {
      data[i] = (byte) read(offset + i, 1);
    }
    return data;
  }

  public void writeBytes(int offset, byte[] data) {
    for (int i = 0; i < data.length; ) {
      if (((offset + i) & 3) == 0 && data.length - i >= 4) {
        int high = data[i] << 24 | (data[i + 1] & 0xFF) << 16;
        write(offset + i, 4, high | (data[i + 2] & 0xFF) << 8 | (data[i + 3] & 0xFF));
        i += 4;
      } else {
        write(offset + i, 1, data[i]);
        i++;
      }
    }
  }

  /** Sets a word-aligned range to one byte value, as erasing does. */
  public void fill(int offset, int length, int byteValue) {
    int word = (byteValue & 0xFF) * 0x01010101;
    int[] blank = word == 0 ? ZEROS : new int[Pages.WORDS];
    Arrays.fill(blank, word);
    for (int done = 0; done < length; ) {
      int at = wrap(offset + done);
      int chunk = at >>> CHUNK_BITS;
      if (at % CHUNK_BYTES == 0 && !isPlaced(chunk) && length - done >= 4 * chunkLength(chunk)) {
        blanks[chunk] = blank;
        done += 4 * chunkLength(chunk);
      } else {
        write(at, 4, word);
        done += 4;
      }
    }
  }

  /** The word's index in the guest memory, or -1 if it has not been touched yet. */
  int indexOf(int offset) {
    int at = wrap(offset);
    int base = bases[at >>> CHUNK_BITS];
    return base == NOT_PLACED ? NOT_PLACED : base + ((at >>> 2) & (CHUNK_WORDS - 1));
  }

  /** The word's index in the guest memory, where it gets a place if it has none. */
  int allocate(int offset) {
    int index = indexOf(offset);
    if (index != NOT_PLACED) {
      return index;
    }
    guestMemory.allocate(this, wrap(offset) >>> CHUNK_BITS);
    return indexOf(offset);
  }

  /** The offset of the word with this index in the guest memory, or -1 if it is not in this one. */
  int offsetOf(int index) {
    for (int chunk = 0; chunk < bases.length; chunk++) {
      if (isPlaced(chunk) && index >= bases[chunk] && index - bases[chunk] < chunkLength(chunk)) {
        return chunk * CHUNK_BYTES + 4 * (index - bases[chunk]);
      }
    }
    return -1;
  }

  boolean isTouched() {
    return touched;
  }

  int chunkCount() {
    return bases.length;
  }

  /** In words. Only the last chunk may be short. */
  int chunkLength(int chunk) {
    return Math.min(CHUNK_WORDS, size / 4 - chunk * CHUNK_WORDS);
  }

  boolean isPlaced(int chunk) {
    return bases[chunk] != NOT_PLACED;
  }

  /** The chunk's words are from this index on, where the guest memory holds zeros so far. */
  void place(int chunk, int base) {
    bases[chunk] = base;
    touched = true;
    if (blanks[chunk][0] != 0) {
      Arrays.fill(guestMemory.words, base, base + chunkLength(chunk), blanks[chunk][0]);
    }
  }

  void visitState(StateVisitor state) {
    lastSaved = state.pages(name, state.restoring() ? lastSaved : capture());
    if (state.restoring()) {
      for (int page = 0; page < lastSaved.count(); page++) {
        int[] saved = lastSaved.page(page);
        if (saved != null && saved.length != pageLength(page)) {
          throw state.invalid(name, "has a page of the wrong length");
        }
        restorePage(page, saved == null ? ZEROS : saved);
      }
    }
  }

  private int wrap(int offset) {
    return offset >= 0 && offset < size ? offset : Integer.remainderUnsigned(offset, size);
  }

  private int wordAt(int offset) {
    int index = indexOf(offset);
    return index == NOT_PLACED ? blanks[wrap(offset) >>> CHUNK_BITS][0] : guestMemory.words[index];
  }

  private Pages capture() {
    int[][] pages = new int[lastSaved.count()][];
    for (int page = 0; page < pages.length; page++) {
      int[] before = lastSaved.page(page);
      if (before != null && holds(page, before)) {
        pages[page] = before;
      } else if (!holds(page, ZEROS)) {
        pages[page] = copyOf(page);
      }
    }
    return new Pages(pages);
  }

  private int[] copyOf(int page) {
    int from = indexOf(4 * page * Pages.WORDS);
    int length = pageLength(page);
    if (from != NOT_PLACED) {
      return Arrays.copyOfRange(guestMemory.words, from, from + length);
    }
    int[] blank = blanks[page / SAVED_PAGES_PER_CHUNK];
    return length == blank.length ? blank : Arrays.copyOf(blank, length);
  }

  private void restorePage(int page, int[] words) {
    if (!holds(page, words)) {
      int from = allocate(4 * page * Pages.WORDS);
      for (int i = 0; i < pageLength(page); i++) {
        guestMemory.set(from + i, words[i]);
      }
    }
  }

  private boolean holds(int page, int[] words) {
    int from = indexOf(4 * page * Pages.WORDS);
    int length = pageLength(page);
    if (from != NOT_PLACED) {
      return Arrays.equals(guestMemory.words, from, from + length, words, 0, length);
    }
    int[] blank = blanks[page / SAVED_PAGES_PER_CHUNK];
    return blank == words || Arrays.equals(blank, 0, length, words, 0, length);
  }

  private int pageLength(int page) {
    return Math.min(Pages.WORDS, size / 4 - page * Pages.WORDS);
  }
}
