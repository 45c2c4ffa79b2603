package org.frsim.api;

/** A push button on a pin. */
public interface Button {
  /** Holds it down. */
  void press();

  /** Lets it go. */
  void release();
}
