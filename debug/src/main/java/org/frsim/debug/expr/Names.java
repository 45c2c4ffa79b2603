package org.frsim.debug.expr;

import org.frsim.core.bus.Bus;
import org.frsim.debug.DebugException;

/** What the names in an expression stand for. */
public interface Names {
  Bus bus();

  /** Throws {@link DebugException} for an unknown name. A register's name starts with $. */
  Value valueOf(String name);

  /**
   * Sets a convenience variable. Returns false if that {@code $name} already has another meaning.
   */
  default boolean define(String name, Value value) {
    return false;
  }
}
