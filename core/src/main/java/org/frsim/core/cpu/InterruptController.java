package org.frsim.core.cpu;

/**
 * The CPU's view of its interrupt controller. It calls {@code Machine.interruptLevelChanged}
 * whenever {@link #level} changes.
 */
public interface InterruptController {
  /** The level that means no interrupt is requested. */
  int NO_REQUEST = 31;

  /** The level of the NMI, which the I flag does not mask. */
  int NMI_LEVEL = 15;

  /**
   * The level of the most urgent request. It is called often, so implementations should cache it.
   */
  int level();

  /** That request's vector number. */
  int vector();

  /** The CPU has entered the handler for this vector. */
  void accepted(int vector);

  /** Whether, as set up now, a request below this level could ever come. */
  boolean couldRequestBelow(int level);
}
