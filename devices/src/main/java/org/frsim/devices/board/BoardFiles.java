package org.frsim.devices.board;

import java.util.List;

/** Reads board files. */
public final class BoardFiles {
  private BoardFiles() {}

  /** A built-in board by name. */
  public static BoardSpec open(String nameOrPath) {
    if (!nameOrPath.equals("mb91403")) {
      throw new BoardException(nameOrPath + ": no such board");
    }
    return new BoardSpec(nameOrPath, 16_500_000, List.of());
  }
}
