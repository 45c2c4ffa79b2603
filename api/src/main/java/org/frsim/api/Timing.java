package org.frsim.api;

/** What an instruction costs in board time. */
public enum Timing {
  /** The cycles of the manual's instruction list. The default. */
  FAST,
  /** Also interlocks, cache misses and bus waits. */
  ACCURATE
}
