package org.frsim.devices.board;

import java.nio.file.Path;
import java.util.List;

/** What a board is made of. */
public record BoardSpec(String name, long crystalHertz, List<BoardSpec.Image> images) {
  /** An image that the board file names. A file of raw bytes goes to the address. */
  public record Image(Path file, int rawAddress) {}
}
