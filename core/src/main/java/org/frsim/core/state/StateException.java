package org.frsim.core.state;

/** Saved state that does not fit the machine it is restored into. */
public final class StateException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public StateException(String message) {
    super(message);
  }
}
