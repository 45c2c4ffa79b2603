package org.frsim.api;

/** An LED on a pin. */
public interface Led {
  /** Whether it shines now. */
  boolean isLit();

  /** Waits until it is lit, or dark, however briefly. */
  void expect(boolean lit);
}
