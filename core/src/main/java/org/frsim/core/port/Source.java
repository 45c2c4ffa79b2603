package org.frsim.core.port;

import org.jspecify.annotations.Nullable;

/** The host's end of an input port. It is polled on the board's thread. */
public interface Source {
  /**
   * The next message, or null if there is none now. A repeatable source such as a file may block
   * here. A live one must not: it calls {@link Ports#wake} when it has something.
   */
  byte @Nullable [] poll();

  /** Whether no message will ever come again, so that a board waiting for one is stuck. */
  boolean isExhausted();
}
