package org.frsim.api;

/**
 * An action that watches the firmware. It must not run or save the board. If it throws, the board
 * stops, and the method that was running the board throws that exception.
 */
public interface Hook extends AutoCloseable {
  /** Removes the hook. */
  @Override
  void close();
}
