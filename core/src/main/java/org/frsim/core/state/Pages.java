package org.frsim.core.state;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The saved contents of a memory. Successive saves share the pages that did not change, and pages
 * of zeros take no room.
 */
public final class Pages {
  /** The length of a page in 32-bit words. The last page of a memory may be shorter. */
  public static final int WORDS = 1024;

  private final int[] @Nullable [] pages;

  /** Takes over the array, in which null stands for a page of zeros. */
  public Pages(int[] @Nullable [] pages) {
    this.pages = pages;
  }

  public int count() {
    return pages.length;
  }

  /** A page's big-endian words, which the caller must not change, or null if they are all zero. */
  public int @Nullable [] page(int index) {
    return pages[index];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pages that && Arrays.deepEquals(pages, that.pages);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(pages);
  }
}
