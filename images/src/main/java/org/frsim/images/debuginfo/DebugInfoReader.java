package org.frsim.images.debuginfo;

import java.util.List;

/**
 * Reads one file's debug information, whatever its format. No method throws for a damaged file: the
 * damaged part is left out, and {@link #problems} says why.
 */
public interface DebugInfoReader {
  /** Called once, before {@link #readDeclarations}. */
  List<Line> readLines();

  /** Called at most once. */
  void readDeclarations(Declarations found);

  /** The damage found so far, each with its file, place and cause. */
  List<String> problems();
}
