package org.frsim.devices;

import java.util.function.BooleanSupplier;
import org.frsim.core.time.Event;

/** The square wave by which a UART times its bits. */
public interface BaudClock {
  /** Rising and falling edges since power-on. */
  long edges();

  boolean isRunning();

  /** Edges in a second, at the present settings; 0 while it is stopped. */
  double edgesPerSecond();

  /** Sets the event for when {@link #edges} reaches the value, or cancels it if it never will. */
  void schedule(Event event, long edge);

  /** Runs when the frequency or phase has changed, after which events must be scheduled again. */
  void onRetimed(Runnable action);

  /**
   * Registers a condition that is true while something uses the clock, so a glitch breaks a rule.
   */
  default void usedWhile(BooleanSupplier condition) {}
}
