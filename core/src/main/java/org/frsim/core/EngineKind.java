package org.frsim.core;

/** How a machine runs instructions. The results are the same with each. */
public enum EngineKind {
  /** Interprets code until it is hot, then compiles it. */
  JIT,
  INTERPRETER,
  /** Compiles code before its first run, to test the JIT. */
  EAGER
}
