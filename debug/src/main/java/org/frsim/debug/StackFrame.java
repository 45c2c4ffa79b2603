package org.frsim.debug;

import org.frsim.debug.stack.CallFrame;
import org.frsim.images.debuginfo.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A frame as the user sees it: an inlined function has one of its own.
 *
 * @param activation the real frame, which inlined functions share with the one that they lie in
 * @param function its name, or empty if no symbol covers it
 * @param scope its innermost block of debug information, if it has any
 * @param file its source file, or empty if it has no line
 */
public record StackFrame(
    int level,
    CallFrame activation,
    String function,
    @Nullable Scope scope,
    String file,
    int line) {
  public int pc() {
    return activation.pc();
  }

  /** The function or inlined copy, if debug information describes it. */
  public @Nullable Scope functionScope() {
    return scope == null ? null : scope.function();
  }

  /** Whether it only marks where the debugger called a function, and has no code. */
  public boolean isDebuggerCall() {
    return function.equals(Inspector.CALL_FRAME_NAME);
  }

  public boolean hasSource() {
    return !file.isEmpty();
  }

  /** Whether the frame before this one is the handler of an interrupt, exception or trap. */
  public boolean wasInterrupted() {
    return activation.wasInterrupted();
  }
}
