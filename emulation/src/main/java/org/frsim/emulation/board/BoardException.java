package org.frsim.emulation.board;

import org.frsim.emulation.yaml.YamlException;

/** A board that cannot be built, or an image that does not fit it. The message is for the user. */
public final class BoardException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  BoardException(String message) {
    super(message);
  }

  BoardException(YamlException mistake) {
    super(mistake.getMessage(), mistake);
  }
}
