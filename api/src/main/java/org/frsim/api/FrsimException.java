package org.frsim.api;

/** A file, name or value cannot be used. The message says which, and why. */
public final class FrsimException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception with a message for the user. */
  public FrsimException(String message) {
    super(message);
  }

  /** Creates the exception with a message for the user, and its cause. */
  public FrsimException(String message, Throwable cause) {
    super(message, cause);
  }
}
