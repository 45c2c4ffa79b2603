package org.frsim.images.dwarf;

/** Damage in one part of the debug information. It is always caught inside this package. */
final class DwarfException extends RuntimeException {
  private static final long serialVersionUID = 1;

  DwarfException(String message) {
    super(message, null, false, false);
  }
}
