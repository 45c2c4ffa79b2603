package org.frsim.api;

/** A virtual board with its firmware loaded. */
public interface Board extends AutoCloseable {
  /** Starts describing a board. */
  static BoardBuilder builder() {
    return new BoardBuilder();
  }

  /** Releases the host files that the board holds. */
  @Override
  void close();
}
