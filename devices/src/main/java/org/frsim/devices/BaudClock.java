package org.frsim.devices;

import java.util.function.BooleanSupplier;
import org.frsim.core.time.Event;

/** A square wave that a UART counts its bits on. */
public interface BaudClock {
  /** Rising and falling edges since power-on. */
  long edges();

  boolean isRunning();

  /** Edges in a second, at the present settings; 0 while it is stopped. */
  double edgesPerSecond();

  /** Sets the event for when {@link #edges} reaches the value, or cancels it if it never will. */
  void schedule(Event event, long edge);

  /** Runs when the wave has changed, so that what was scheduled must be scheduled again. */
  void onRetimed(Runnable action);

  /** Names a condition under which something depends on the wave, so that a glitch does harm. */
  default void usedWhile(BooleanSupplier condition) {}
}
