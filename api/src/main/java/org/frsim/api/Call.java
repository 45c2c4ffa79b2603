package org.frsim.api;

/** A function that is about to run. It is valid only during the hook's action. */
public interface Call {
  /** A 32-bit argument, counting from 0: four are in registers, and the rest on the stack. */
  int argument(int index);

  /** Skips the function, as if it had returned this value at once. */
  void returnWith(int value);
}
