package org.frsim.core.cpu;

/** Whatever an engine keeps about code, and must drop when its assumptions change. */
public interface CodeCache {
  /** Something that compiled code takes for granted at this address has changed. */
  default void invalidate(int address) {}

  default void invalidateAll() {}
}
