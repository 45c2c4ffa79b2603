package org.frsim.images;

/**
 * A name for a run address.
 *
 * @param size in bytes; for a symbol that gives none, the distance to the next one or to the end of
 *     its section
 * @param alias another name that finds it: the mangled name in C++, and for Softune the name with
 *     or without the underscore that its compiler adds; otherwise the same as the name
 */
public record Symbol(String name, int address, int size, Kind kind, boolean global, String alias) {
  public Symbol(String name, int address, int size, Kind kind, boolean global) {
    this(name, address, size, kind, global, name);
  }

  /** What a symbol names, with the most informative kind first. */
  public enum Kind {
    FUNCTION,
    OBJECT,
    /** An untyped place in code, such as a label in assembly language. */
    CODE_LABEL,
    /** An untyped place outside code, such as {@code __bss_start}. */
    DATA_LABEL,
    /** A number that the linker was given, such as {@code __stack}. It describes no address. */
    CONSTANT;

    static Kind label(boolean inCode) {
      return inCode ? CODE_LABEL : DATA_LABEL;
    }
  }

  Symbol at(int newAddress, int newSize) {
    return new Symbol(name, newAddress, newSize, kind, global, alias);
  }

  boolean isLabel() {
    return kind == Kind.CODE_LABEL || kind == Kind.DATA_LABEL;
  }

  public boolean isCode() {
    return kind == Kind.FUNCTION || kind == Kind.CODE_LABEL;
  }

  public boolean contains(int target) {
    return Integer.compareUnsigned(target - address, size) < 0;
  }
}
