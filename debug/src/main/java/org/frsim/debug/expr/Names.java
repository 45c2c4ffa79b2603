package org.frsim.debug.expr;

import org.frsim.core.bus.Bus;
import org.frsim.debug.DebugException;

/** What the names in an expression stand for. */
public interface Names {
  Bus bus();

  /** Throws {@link DebugException} for a name that is not known. A register's starts with $. */
  Value valueOf(String name);

  /** Sets a variable of the debugger's own, unless that {@code $name} has another meaning. */
  default boolean define(String name, Value value) {
    return false;
  }
}
