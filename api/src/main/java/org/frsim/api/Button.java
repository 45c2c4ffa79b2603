package org.frsim.api;

/** A push button on a pin. */
public interface Button {
  /** Presses the button and keeps it pressed. */
  void press();

  /** Releases the button. */
  void release();
}
