package org.frsim.core.cpu;

/** Serves an {@code INT} instruction on the host, in place of its vector. */
@FunctionalInterface
public interface TrapHandler {
  /** Returns false to let the CPU take the vector. */
  boolean handle(int vector);

  /**
   * Returning false promises that {@link #handle} always will, which lets the JIT compile the INT.
   */
  default boolean mayHandle(int vector) {
    return true;
  }
}
