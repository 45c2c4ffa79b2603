package org.frsim.api;

/** One of the chip's pins, from outside. */
public interface Pin {
  /** Its present level. */
  boolean isHigh();

  /** Drives the pin. If the chip drives it too, the chip's level wins. */
  void drive(boolean high);

  /** Stops driving it. */
  void release();

  /** Waits until it has this level, however briefly. */
  void expect(boolean high);
}
