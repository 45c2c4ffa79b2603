package org.frsim.app.cli;

import java.io.IOException;

/** The reader of a listing has had enough, as {@code head} does, which needs no message. */
public final class ReaderGoneException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ReaderGoneException(IOException cause) {
    super(cause);
  }
}
