package org.frsim.core.bus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The words of all of a machine's memories in one array, so that compiled code can hold it as a
 * constant, and a note of which words have been compiled. A large memory gets its place in the
 * array chunk by chunk, as it is touched.
 */
final class GuestMemory {
  /**
   * Memories up to this size are allocated at once. The timing model writes to the cache's RAM from
   * inside compiled code, where the array must not be replaced.
   */
  private static final int SMALL_MEMORY_BYTES = 256 << 10;

  /** Replacing the array drops all compiled code, so it grows in few, large steps. */
  private static final int GROWTH = 4;

  /** Past this it grows to its full size, which bounds what is held twice while it is copied. */
  private static final int MAX_PARTIAL_WORDS = 8 << 20;

  int[] words = new int[0];

  private final Bus bus;
  private final List<Memory> memories = new ArrayList<>();
  private final BitSet code = new BitSet();
  private final BitSet codePages = new BitSet();
  private int totalWords;
  private int usedWords;

  GuestMemory(Bus bus) {
    this.bus = bus;
  }

  void add(Memory memory) {
    memories.add(memory);
    totalWords += memory.size() / 4;
    if (memory.size() <= SMALL_MEMORY_BYTES) {
      words = Arrays.copyOf(words, Math.max(words.length, usedWords + memory.size() / 4));
      placeAllThatFits(memory);
    }
  }

  /** Gives a chunk of a memory its place. */
  void allocate(Memory memory, int chunk) {
    if (memories.size() == 1) {
      // A lone memory is laid out in order, so that compiled code can do without the page tables.
      // The first chunk touched far up is usually the top of the stack, with little beyond it.
      grow((chunk + 2) * Memory.CHUNK_WORDS);
      placeAllThatFits(memory);
    } else if (usedWords + memory.chunkLength(chunk) > words.length) {
      grow(usedWords + Memory.CHUNK_WORDS);
      place(memory, chunk);
      bus.rebuildTables();
    } else {
      place(memory, chunk);
      bus.chunkAllocated(memory, chunk);
    }
  }

  void set(int index, int value) {
    if (words[index] != value) {
      words[index] = value;
      if (code.get(index)) {
        bus.codeOverwritten(index);
      }
    }
  }

  void markCode(int index) {
    code.set(index);
    codePages.set(index / Bus.PAGE_WORDS);
  }

  void unmarkPage(int page) {
    code.clear(page * Bus.PAGE_WORDS, (page + 1) * Bus.PAGE_WORDS);
    codePages.clear(page);
  }

  boolean hasCodeIn(int fromIndex, int toIndex) {
    int page = codePages.nextSetBit(fromIndex / Bus.PAGE_WORDS);
    if (page < 0 || page * Bus.PAGE_WORDS >= toIndex) {
      return false; // Spares a long scan of the words.
    }
    int first = code.nextSetBit(fromIndex);
    return first >= 0 && first < toIndex;
  }

  boolean hasCodeInPage(int page) {
    return codePages.get(page);
  }

  private void grow(int needed) {
    int length = Math.max(needed, GROWTH * words.length);
    words =
        Arrays.copyOf(
            words, length > MAX_PARTIAL_WORDS ? totalWords : Math.min(length, totalWords));
  }

  private void placeAllThatFits(Memory memory) {
    for (int chunk = 0; chunk < memory.chunkCount(); chunk++) {
      if (!memory.isPlaced(chunk) && usedWords + memory.chunkLength(chunk) <= words.length) {
        place(memory, chunk);
      }
    }
    bus.rebuildTables();
  }

  private void place(Memory memory, int chunk) {
    memory.place(chunk, usedWords);
    usedWords += memory.chunkLength(chunk);
  }
}
