package org.frsim.devices.stub;

import org.frsim.core.bus.Forecast;
import org.frsim.core.state.Stateful;
import org.jspecify.annotations.Nullable;

/** Supplies a stub register's changing bits. */
interface ValueSource extends Stateful {
  int value();

  /** The firmware has read the register. */
  void advance();

  void restart();

  /**
   * What later reads will give, or null if reading changes it.
   *
   * @param unaltered whether the register shows all of the value as it is
   */
  @Nullable Forecast forecast(boolean unaltered);
}
