package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A C type. Following {@link #target} always ends, but in a damaged file a structure may contain
 * itself, so a walk through {@link #members} needs a limit.
 */
public final class Type {
  public static final Type VOID = base("void", Kind.VOID, 0);

  /** The kinds of type. */
  public enum Kind {
    VOID,
    SIGNED,
    UNSIGNED,
    SIGNED_CHAR,
    UNSIGNED_CHAR,
    BOOLEAN,
    FLOAT,
    COMPLEX,
    POINTER,
    ARRAY,
    STRUCT,
    UNION,
    ENUM,
    FUNCTION,
    TYPEDEF,
    /** Const, volatile, restrict or _Atomic, which is its name. */
    QUALIFIED
  }

  /**
   * A member of a structure or union. The name is empty for an anonymous one.
   *
   * @param bitOffset where a bit-field starts, 0 to 7, from the top bit of the byte at the offset
   * @param bitSize 0 unless it is a bit-field
   */
  public record Member(String name, Type type, int offset, int bitOffset, int bitSize) {}

  /** A named constant of an enumeration. */
  public record Enumerator(String name, long value, Type type) {}

  private final Kind kind;
  private final String name;
  private final int size;
  private final @Nullable Type target;
  private final int count;
  private final int depth;
  private final List<Member> members = new ArrayList<>(0);
  private final List<Enumerator> enumerators = new ArrayList<>(0);

  Type(Kind kind, String name, int size, @Nullable Type target, int count) {
    this.kind = kind;
    this.name = name;
    this.size = size;
    this.target = target;
    this.count = count;
    depth = target == null ? 0 : target.depth + 1;
  }

  public static Type base(String name, Kind kind, int size) {
    return new Type(kind, name, size, null, -1);
  }

  public static Type pointerTo(Type target) {
    return new Type(Kind.POINTER, "", 4, target, -1);
  }

  /** The count is -1 if it is unknown. */
  public static Type arrayOf(Type element, int count) {
    long size = Math.min((long) element.size * Math.max(count, 0), Integer.MAX_VALUE);
    return new Type(Kind.ARRAY, "", (int) size, element, count);
  }

  public Kind kind() {
    return kind;
  }

  /** The name or tag alone; empty if there is none. */
  public String name() {
    return name;
  }

  /** In bytes; 0 if the type is incomplete. */
  public int size() {
    return size;
  }

  /** What it points to, holds, returns, stands for or qualifies; otherwise void. */
  public Type target() {
    return target == null ? VOID : target;
  }

  /** An array's number of elements, or -1. */
  public int count() {
    return count;
  }

  /** Of a structure or union; or a function's parameters, with void for "...". */
  public List<Member> members() {
    return Collections.unmodifiableList(members);
  }

  public List<Enumerator> enumerators() {
    return Collections.unmodifiableList(enumerators);
  }

  /** Without the typedefs and qualifiers around it. */
  public Type resolved() {
    return kind == Kind.TYPEDEF || kind == Kind.QUALIFIED ? target().resolved() : this;
  }

  public boolean isSigned() {
    Type plain = resolved();
    return plain.kind == Kind.SIGNED
        || plain.kind == Kind.SIGNED_CHAR
        || plain.enumerators.stream().anyMatch(enumerator -> enumerator.value < 0);
  }

  /** As C spells it, such as {@code const char *[4]}. */
  @Override
  public String toString() {
    return new TypeSpeller().spell(this);
  }

  /** The declaration of something of this type, such as {@code char *names[4]}. */
  public String declare(String declared) {
    return new TypeSpeller().around(this, declared);
  }

  /** How many targets lie below it. */
  int depth() {
    return depth;
  }

  void add(Member member) {
    members.add(member);
  }

  void add(Enumerator enumerator) {
    enumerators.add(enumerator);
  }
}
