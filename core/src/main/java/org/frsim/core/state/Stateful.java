package org.frsim.core.state;

/** A part of a machine that has state of its own. */
@FunctionalInterface
public interface Stateful {
  /**
   * Passes every piece of state through the visitor and keeps what comes back, as in {@code count =
   * state.i32("count", count)}. The one method thus both saves and restores. It must cause no side
   * effects in other parts, which may not be restored yet.
   */
  void visitState(StateVisitor state);
}
