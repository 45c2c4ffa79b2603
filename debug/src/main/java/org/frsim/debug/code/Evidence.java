package org.frsim.debug.code;

/** Why an address is taken to be the start of a function, the strongest reason first. */
public enum Evidence {
  /** The image names it. */
  SYMBOL,
  /** A vector leads to it. */
  VECTOR,
  /** It is the entry address of the file. */
  ENTRY,
  /** Another function calls it. */
  CALL,
  /** Another function jumps to it. */
  JUMP,
  /** Its address is a constant in code or a word of data, and it reads as a whole function. */
  POINTER,
  /** Nothing refers to it, but it starts with a compiler's prologue. */
  PROLOGUE,
  /** Nothing refers to it, but it follows another function and reads as a whole one. */
  GAP
}
