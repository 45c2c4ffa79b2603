package org.frsim.images.debuginfo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A C or C++ type. Following {@link #target} always ends, but in a damaged file a structure may
 * contain itself, so a walk through {@link #members} needs a limit.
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
    /** A C++ reference. */
    REFERENCE,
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
  public record Member(String name, Type type, int offset, int bitOffset, int bitSize) {
    /** The part of a C++ object that a base class contributes. It is named as GDB shows it. */
    public static Member baseClass(Type type, int offset) {
      return new Member("<" + type.name() + ">", type, offset, 0, 0);
    }

    public boolean isBaseClass() {
      return name.startsWith("<");
    }
  }

  /** A named constant of an enumeration. */
  public record Enumerator(String name, long value, Type type) {}

  private final Kind kind;
  private final String name;
  private final int size;
  private final @Nullable Type target;
  private final int count;
  private final int depth;
  private String cppKeyword = "";
  private final List<Member> members = new ArrayList<>(0);
  private final List<Enumerator> enumerators = new ArrayList<>(0);

  private Type(Kind kind, String name, int size, @Nullable Type target, int count) {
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

  /** A C++ class, structure, union or enumeration, whose name is written without its keyword. */
  public static Type cpp(String keyword, String name, Kind kind, int size) {
    Type type = base(name, kind, size);
    type.cppKeyword = keyword;
    return type;
  }

  public static Type referenceTo(Type target) {
    return new Type(Kind.REFERENCE, "", 4, target, -1);
  }

  /** Its parameters are added as members. */
  public static Type function(Type result, int size) {
    return new Type(Kind.FUNCTION, "", size, result, -1);
  }

  public static Type typedef(String name, Type target) {
    return new Type(Kind.TYPEDEF, name, target.size, target, -1);
  }

  /** The qualifier is a keyword such as {@code const}. */
  public static Type qualified(String qualifier, Type target) {
    return new Type(Kind.QUALIFIED, qualifier, target.size, target, -1);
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

  /** For a C++ type, the keyword that declares it, such as {@code class}; otherwise empty. */
  public String cppKeyword() {
    return cppKeyword;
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

  /** The members of a structure or union, or a function's parameters with void for "...". */
  public List<Member> members() {
    return Collections.unmodifiableList(members);
  }

  public List<Enumerator> enumerators() {
    return Collections.unmodifiableList(enumerators);
  }

  /** The type without the typedefs and qualifiers around it. */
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

  /** How many times {@link #target} can be followed. Readers limit it. */
  public int depth() {
    return depth;
  }

  /** For readers, which add members afterwards because a member may refer back to this type. */
  public void addMember(Member member) {
    members.add(member);
  }

  public void addEnumerator(Enumerator enumerator) {
    enumerators.add(enumerator);
  }
}
