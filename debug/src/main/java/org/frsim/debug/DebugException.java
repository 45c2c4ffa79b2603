package org.frsim.debug;

/** A request that the debugger cannot carry out. It changes nothing and the debugger goes on. */
public final class DebugException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DebugException(String message) {
    super(message, null, false, false);
  }
}
