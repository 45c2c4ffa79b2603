package org.frsim.api;

/** How a board runs instructions. Every result is the same with each. */
public enum Engine {
  /** Interprets code until it is hot, then compiles it. The default. */
  JIT,
  /** Never compiles. */
  INTERPRETER,
  /** Compiles all code before its first run, to test the JIT. */
  EAGER
}
