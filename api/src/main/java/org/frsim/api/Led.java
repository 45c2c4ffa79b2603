package org.frsim.api;

/** An LED on a pin. */
public interface Led {
  /** Whether the LED is lit now. */
  boolean isLit();

  /** Waits until it is lit, or dark, however briefly. */
  void expect(boolean lit);
}
