package org.frsim.net;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** A network cannot be set up as asked. The message is for the user, and names the cause. */
public final class NetException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NetException(String message) {
    super(message);
  }

  public NetException(String what, IOException cause) {
    super(what + ": " + describe(cause), cause);
  }

  /**
   * Describes a host error. Some exceptions have only a file name as their message, which is no
   * help.
   */
  public static String describe(IOException error) {
    if (error instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (error instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (error instanceof UnknownHostException) {
      return "unknown host";
    }
    return Objects.requireNonNullElse(error.getMessage(), "the connection was closed");
  }
}
