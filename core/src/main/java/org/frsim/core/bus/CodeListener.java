package org.frsim.core.bus;

/** The JIT's view of changes that can make compiled code wrong. */
public interface CodeListener {
  /** A word marked with {@link Bus#markCode} has changed. */
  void codeOverwritten(int wordIndex);

  /**
   * Addresses may now reach other words, and the guest memory or the page tables may be new arrays.
   */
  void mapChanged();
}
