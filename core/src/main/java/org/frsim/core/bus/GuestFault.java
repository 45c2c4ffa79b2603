package org.frsim.core.bus;

/**
 * The firmware did something after which it cannot continue. Thrown from inside an instruction, it
 * leaves the CPU at the start of that instruction and stops the machine as crashed.
 */
public final class GuestFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public GuestFault(String cause) {
    super(cause, null, false, false);
  }
}
