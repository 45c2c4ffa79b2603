package org.frsim.core.cpu;

/** Runs instructions. Every engine leaves exactly the same state. */
public interface Engine extends CodeCache {
  /** Runs instructions for as long as {@code cycles} is below {@code cycleLimit}. */
  void run();

  /** The limit has been dropped from inside an instruction, which must now be the last. */
  default void sliceEnded() {}
}
