package org.frsim.core.cpu;

/** Invalidates what an engine has cached about code. */
public interface CodeCache {
  /** Something that compiled code assumes about this address has changed. */
  default void invalidate(int address) {}

  default void invalidateAll() {}
}
