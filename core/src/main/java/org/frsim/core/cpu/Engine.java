package org.frsim.core.cpu;

/** Runs instructions. Every engine leaves exactly the same state. */
public interface Engine extends CodeCache {
  /**
   * Runs instructions while {@code cycles} is below {@code cycleLimit}. It may end a long slice
   * early.
   */
  void run();

  /** The limit has been dropped from inside an instruction, which must now be the last. */
  default void sliceEnded() {}
}
