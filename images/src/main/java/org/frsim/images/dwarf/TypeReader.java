package org.frsim.images.dwarf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.frsim.images.debuginfo.Declarations;
import org.frsim.images.debuginfo.Type;

/** Makes types from entries. Members are filled in afterwards, since they may refer back. */
final class TypeReader {
  private static final int MAX_DEPTH = 100;
  private static final int OP_PLUS_UCONST = 0x23;

  private final Entries entries;
  private final Map<Entry, Type> made = new HashMap<>();
  private final Map<String, Entry> definitions = new LinkedHashMap<>();
  private final List<Entry> enumerations = new ArrayList<>();
  private final Deque<Entry> withoutMembers = new ArrayDeque<>();

  TypeReader(Entries entries) {
    this.entries = entries;
  }

  /** Indexes the named types below an entry, so that a bare declaration finds its definition. */
  void index(Entry parent) {
    for (Entry entry : parent.children()) {
      String spelling = spellingOf(entry);
      if (!spelling.isEmpty() && !entry.has(Dw.AT_DECLARATION)) {
        definitions.putIfAbsent(spelling, entry);
      }
      if (entry.tag() == Dw.TAG_ENUMERATION) {
        enumerations.add(entry);
      }
      index(entry);
    }
  }

  /** The type of a variable, or the one that a function returns. */
  Type typeOf(Entry entry) {
    return target(entries.holderOf(entry, Dw.AT_TYPE), 0);
  }

  /** Adds the members to every type, and declares the named types and the enumerators. */
  void finish(Sections sections, Declarations found) {
    definitions.forEach(
        (name, entry) -> sections.attempt(() -> addNamed(name, read(entry, 0), found)));
    for (Entry entry : enumerations) {
      sections.attempt(() -> read(entry, 0).enumerators().forEach(found::addEnumerator));
    }
    while (!withoutMembers.isEmpty()) {
      Entry entry = withoutMembers.remove();
      sections.attempt(() -> addMembers(entry, Objects.requireNonNull(made.get(entry))));
    }
  }

  private static void addNamed(String spelling, Type type, Declarations found) {
    found.addType(spelling, type);
    if (!type.cppKeyword().isEmpty()) {
      found.addType(type.name(), type);
    }
  }

  /** The name with its keyword, such as {@code struct packet}; empty if this is no named type. */
  private String spellingOf(Entry entry) {
    String keyword = keywordOf(entry);
    boolean isType =
        !keyword.isEmpty() || entry.tag() == Dw.TAG_TYPEDEF || entry.tag() == Dw.TAG_BASE_TYPE;
    String name = isType ? entries.qualifiedName(entry) : "";
    return name.isEmpty() || keyword.isEmpty() ? name : keyword + " " + name;
  }

  private static String keywordOf(Entry entry) {
    return switch (entry.tag()) {
      case Dw.TAG_CLASS -> "class";
      case Dw.TAG_STRUCTURE -> "struct";
      case Dw.TAG_UNION -> "union";
      case Dw.TAG_ENUMERATION -> "enum";
      default -> "";
    };
  }

  private Type target(Entry entry, int depth) {
    Entry target = entries.follow(entry, Dw.AT_TYPE);
    return target == null ? Type.VOID : read(target, depth + 1);
  }

  private Type read(Entry entry, int depth) {
    Type type = made.get(entry);
    if (type == null) {
      entry.unit().sections().charge();
      checkDepth(entry, depth);
      Entry definition = entry.has(Dw.AT_DECLARATION) ? definitions.get(spellingOf(entry)) : null;
      type = definition != null ? read(definition, depth + 1) : make(entry, depth);
      checkDepth(entry, type.depth());
      made.put(entry, type);
      if (definition == null && hasMembers(type)) {
        withoutMembers.add(entry);
      }
    }
    return type;
  }

  private static void checkDepth(Entry entry, int depth) {
    if (depth > MAX_DEPTH) {
      throw entry.unit().cursorAt(entry.offset()).damage("a type is nested too deeply");
    }
  }

  private static boolean hasMembers(Type type) {
    return type.kind() == Type.Kind.STRUCT
        || type.kind() == Type.Kind.UNION
        || type.kind() == Type.Kind.FUNCTION;
  }

  private Type make(Entry entry, int depth) {
    String name = entries.qualifiedName(entry);
    int size = clampToSize(entry.number(Dw.AT_BYTE_SIZE, 0));
    return switch (entry.tag()) {
      case Dw.TAG_BASE_TYPE -> Type.base(name, baseKind(entry), size);
      case Dw.TAG_STRUCTURE, Dw.TAG_CLASS -> tagged(entry, name, Type.Kind.STRUCT, size);
      case Dw.TAG_UNION -> tagged(entry, name, Type.Kind.UNION, size);
      case Dw.TAG_ENUMERATION -> enumeration(entry, tagged(entry, name, Type.Kind.ENUM, size));
      case Dw.TAG_POINTER -> Type.pointerTo(target(entry, depth));
      case Dw.TAG_REFERENCE, Dw.TAG_RVALUE_REFERENCE -> Type.referenceTo(target(entry, depth));
      case Dw.TAG_ARRAY -> array(entry, target(entry, depth));
      case Dw.TAG_SUBROUTINE_TYPE -> Type.function(target(entry, depth), 0);
      case Dw.TAG_TYPEDEF -> Type.typedef(name, target(entry, depth));
      case Dw.TAG_CONST -> Type.qualified("const", target(entry, depth));
      case Dw.TAG_VOLATILE -> Type.qualified("volatile", target(entry, depth));
      case Dw.TAG_RESTRICT -> Type.qualified("restrict", target(entry, depth));
      case Dw.TAG_ATOMIC -> Type.qualified("_Atomic", target(entry, depth));
      default -> Type.VOID;
    };
  }

  private static Type tagged(Entry entry, String name, Type.Kind kind, int size) {
    return entry.unit().isCpp()
        ? Type.cpp(keywordOf(entry), name, kind, size)
        : Type.base(name, kind, size);
  }

  private static Type.Kind baseKind(Entry entry) {
    return switch ((int) entry.number(Dw.AT_ENCODING, 0)) {
      case 2 -> Type.Kind.BOOLEAN;
      case 3 -> Type.Kind.COMPLEX;
      case 4 -> Type.Kind.FLOAT;
      case 5 -> Type.Kind.SIGNED;
      case 6 -> Type.Kind.SIGNED_CHAR;
      case 8 -> Type.Kind.UNSIGNED_CHAR;
      default -> Type.Kind.UNSIGNED;
    };
  }

  private Type enumeration(Entry entry, Type type) {
    for (Entry child : entry.children()) {
      if (child.tag() == Dw.TAG_ENUMERATOR) {
        type.addEnumerator(
            new Type.Enumerator(
                entries.qualifiedName(child), child.number(Dw.AT_CONST_VALUE, 0), type));
      }
    }
    return type;
  }

  private static Type array(Entry entry, Type element) {
    Type type = element;
    for (int i = entry.children().size() - 1; i >= 0; i--) {
      Entry bounds = entry.children().get(i);
      if (bounds.tag() == Dw.TAG_SUBRANGE) {
        int count = (int) bounds.number(Dw.AT_COUNT, bounds.number(Dw.AT_UPPER_BOUND, -2) + 1);
        type = Type.arrayOf(type, Math.max(count, -1));
        checkDepth(entry, type.depth());
      }
    }
    return type.equals(element) ? Type.arrayOf(element, -1) : type;
  }

  private void addMembers(Entry entry, Type type) {
    for (Entry child : entry.children()) {
      int tag = child.tag();
      // A virtual base class has no fixed offset, and a static member is declared but stored
      // elsewhere.
      if (tag == Dw.TAG_INHERITANCE && !child.has(Dw.AT_VIRTUALITY)) {
        type.addMember(Type.Member.baseClass(target(child, 0), clampToSize(offsetOf(child))));
      } else if ((tag == Dw.TAG_MEMBER && !child.has(Dw.AT_DECLARATION))
          || tag == Dw.TAG_PARAMETER
          || tag == Dw.TAG_UNSPECIFIED_PARAMETERS) {
        // On a big-endian CPU the old and the new way to place a bit-field both count from the top.
        long bit =
            8 * offsetOf(child)
                + child.number(Dw.AT_DATA_BIT_OFFSET, child.number(Dw.AT_BIT_OFFSET, 0));
        int bitSize = Math.min(clampToSize(child.number(Dw.AT_BIT_SIZE, 0)), Long.SIZE);
        type.addMember(
            new Type.Member(
                child.text(Dw.AT_NAME),
                target(child, 0),
                clampToSize(bit >> 3),
                (int) bit & 7,
                bitSize));
      }
    }
  }

  /** DWARF 2 gives an offset as an expression that adds it. */
  private static long offsetOf(Entry member) {
    AttributeValue location = member.get(Dw.AT_MEMBER_LOCATION);
    Cursor expression = location == null ? null : location.block();
    return expression != null && expression.u8() == OP_PLUS_UCONST
        ? expression.uleb()
        : member.number(Dw.AT_MEMBER_LOCATION, 0);
  }

  private static int clampToSize(long value) {
    return (int) Math.max(0, Math.min(value, Integer.MAX_VALUE));
  }
}
