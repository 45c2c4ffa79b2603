package org.frsim.core.bus;

import java.util.Arrays;
import java.util.BitSet;
import org.frsim.core.state.Pages;

/**
 * The words of all of a machine's memories in one array, so that compiled code can hold it as a
 * constant, and a note of which words have been compiled.
 */
final class GuestMemory {
  /** Most hosted programs stay in the first few MiB, so the rest is not allocated until touched. */
  private static final int EAGER_WORDS = 1 << 20;

  private static final int STEP_WORDS = 1 << 16;

  /** Bounds what a second growth has to hold beside the whole guestMemory. */
  private static final int MAX_TIGHT_WORDS = 1 << 24;

  int[] words = new int[0];

  private final Bus bus;
  private final BitSet code = new BitSet();
  private final BitSet codePages = new BitSet();
  private int reserved;

  GuestMemory(Bus bus) {
    this.bus = bus;
  }

  /** Reserves room for a memory and returns the index of its first word. */
  int reserve(int bytes) {
    int base = reserved;
    reserved += (bytes / 4 + Pages.WORDS - 1) / Pages.WORDS * Pages.WORDS;
    if (words.length < EAGER_WORDS) {
      resize(Math.min(reserved, EAGER_WORDS));
    }
    return base;
  }

  int get(int index) {
    return index < words.length ? words[index] : 0;
  }

  void set(int index, int value) {
    if (get(index) != value) {
      allocate(index);
      words[index] = value;
      if (code.get(index)) {
        bus.codeOverwritten(index);
      }
    }
  }

  void allocate(int index) {
    if (index >= words.length) {
      // The first word touched up there is usually the top of the stack, with nothing beyond it.
      boolean justEnough = words.length == EAGER_WORDS && index < MAX_TIGHT_WORDS;
      resize(justEnough ? Math.min(reserved, (index / STEP_WORDS + 2) * STEP_WORDS) : reserved);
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

  boolean hasCodeInPage(int page) {
    return codePages.get(page);
  }

  private void resize(int length) {
    words = Arrays.copyOf(words, length);
    bus.rebuildTables();
  }
}
