package org.frsim.core.cpu;

/** Runs instructions. Every engine leaves exactly the same state. */
public interface Engine extends CodeCache {
  /**
   * Runs instructions while {@code cycles} is below {@code cycleLimit}. It may end a long slice
   * early.
   */
  void run();

  /**
   * The cycle limit has been lowered during an instruction, which must now be the last of the
   * slice.
   */
  default void sliceEnded() {}

  /** The level of the most urgent interrupt request has changed, perhaps inside an instruction. */
  void interruptLevelChanged();
}
