package org.frsim.images;

/**
 * A name for a run address.
 *
 * @param size in bytes; for a symbol that gives none, the distance to the next one or to the end of
 *     its section
 */
public record Symbol(String name, int address, int size, Kind kind, boolean global) {
  /** What a symbol names, the most telling kind first. */
  public enum Kind {
    FUNCTION,
    OBJECT,
    /** An untyped place in code, as assembly language leaves. */
    CODE_LABEL,
    /** An untyped place outside code, such as {@code __bss_start}. */
    DATA_LABEL,
    /** A number that the linker was given, such as {@code __stack}. It describes no address. */
    CONSTANT
  }

  public boolean isCode() {
    return kind == Kind.FUNCTION || kind == Kind.CODE_LABEL;
  }

  public boolean contains(int target) {
    return Integer.compareUnsigned(target - address, size) < 0;
  }
}
