package org.frsim.debug.expr;

import org.frsim.debug.DebugException;

/** Carries out the function calls in an expression. */
public interface Caller {
  /** For an expression that must not run the board, such as a breakpoint's condition. */
  Caller REFUSING =
      call -> {
        throw new DebugException("A function call is not allowed here.");
      };

  /** For {@code sizeof} and {@code whatis}, which need only the type of the result. */
  Caller TYPE_ONLY = call -> Value.placeholder(call.bus(), call.resultType());

  /** Runs the function and returns its result, or throws {@link DebugException}. */
  Value call(FunctionCall call);
}
