package org.frsim.debug;

import org.frsim.images.debuginfo.Scope;
import org.jspecify.annotations.Nullable;

/**
 * An address as a place in the source. One address can be several: the first instruction of an
 * inlined function is also its call, and optimised lines may have no code of their own.
 *
 * @param function the function or inlined copy that the line belongs to, if that is known
 * @param file empty if the address has no line
 */
public record SourceLocation(int address, @Nullable Scope function, String file, int line) {
  public boolean hasSource() {
    return !file.isEmpty();
  }

  boolean isOnLineOf(SourceLocation other) {
    return line == other.line && file.equals(other.file);
  }
}
