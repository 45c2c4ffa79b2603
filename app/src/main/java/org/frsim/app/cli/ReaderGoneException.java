package org.frsim.app.cli;

import java.io.IOException;

/**
 * Standard output's reader has closed the pipe, as {@code head} does. The program ends with no
 * message.
 */
public final class ReaderGoneException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ReaderGoneException(IOException cause) {
    super(cause);
  }
}
