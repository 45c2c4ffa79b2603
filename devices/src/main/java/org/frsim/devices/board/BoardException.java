package org.frsim.devices.board;

/** A board that cannot be built, or an image that does not fit it. The message is for the user. */
public final class BoardException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BoardException(String message) {
    super(message);
  }
}
