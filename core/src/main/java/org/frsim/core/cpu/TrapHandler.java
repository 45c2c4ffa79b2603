package org.frsim.core.cpu;

/** Serves an {@code INT} instruction on the host, in place of its vector. */
@FunctionalInterface
public interface TrapHandler {
  /** Returns false to let the CPU take the vector. */
  boolean handle(int vector);
}
