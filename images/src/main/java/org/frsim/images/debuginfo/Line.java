package org.frsim.images.debuginfo;

/**
 * The code for a source line, or one contiguous part of that code.
 *
 * @param end the address after it; the same as {@code address} for a line whose code was merged
 *     into that of the next
 * @param file the full path: where {@link SourceFinder} found the file, or else where it was
 *     compiled
 * @param statement whether it starts a statement, and so is a good place to stop
 */
public record Line(int address, int end, String file, int line, boolean statement) {
  public boolean contains(int target) {
    return Integer.compareUnsigned(target - address, end - address) < 0;
  }
}
