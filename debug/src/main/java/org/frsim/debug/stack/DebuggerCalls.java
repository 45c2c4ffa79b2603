package org.frsim.debug.stack;

import org.jspecify.annotations.Nullable;

/**
 * The function calls that the debugger has made and that are under way. A backtrace continues
 * through them.
 */
public interface DebuggerCalls {
  /** Where such a function returns to. No code is ever run there. */
  int RETURN_ADDRESS = 0xFFFFFFFE;

  DebuggerCalls NONE = sp -> null;

  /** The frame that was halted for the call that returns with this stack pointer, or null. */
  @Nullable CallFrame callerAt(int sp);
}
