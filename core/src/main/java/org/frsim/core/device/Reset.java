package org.frsim.core.device;

/** The levels of reset, from the weakest. Each resets all that those before it do. */
public enum Reset {
  /** RST: the CPU and the peripherals, but not the clock and bus settings. */
  OPERATION,
  /** INIT from within the chip, as the watchdog raises it: the settings too. */
  SETTINGS,
  /** INIT from the reset pin, as at power-on. */
  PIN;

  public boolean includes(Reset other) {
    return compareTo(other) >= 0;
  }
}
