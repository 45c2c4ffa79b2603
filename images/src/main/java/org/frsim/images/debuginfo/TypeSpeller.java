package org.frsim.images.debuginfo;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes a type in C's declaration syntax. */
final class TypeSpeller {
  /** Limits the recursion, since in a damaged file a parameter may refer back to its function. */
  private int typesLeft = 200;

  String spell(Type type) {
    return around(type, "");
  }

  String around(Type type, String inner) {
    if (--typesLeft < 0) {
      return "...";
    }
    return switch (type.kind()) {
      case POINTER -> pointer(type, "*" + inner);
      case REFERENCE -> pointer(type, "&" + inner);
      case ARRAY ->
          around(type.target(), inner + "[" + (type.count() < 0 ? "" : type.count()) + "]");
      case FUNCTION -> around(type.target(), inner + "(" + parameters(type) + ")");
      case QUALIFIED -> qualified(type, inner);
      case STRUCT, UNION, ENUM ->
          !type.cppKeyword().isEmpty() && !type.name().isEmpty()
              ? join(type.name(), inner)
              : join(
                  type.kind().name().toLowerCase(Locale.ROOT)
                      + " "
                      + (type.name().isEmpty() ? "{...}" : type.name()),
                  inner);
      default -> join(type.name(), inner);
    };
  }

  private String pointer(Type type, String inner) {
    Type.Kind kind = unqualified(type.target()).kind();
    boolean bindsTighter = kind == Type.Kind.ARRAY || kind == Type.Kind.FUNCTION;
    return around(type.target(), bindsTighter ? "(" + inner + ")" : inner);
  }

  private String qualified(Type type, String inner) {
    Type plain = unqualified(type);
    if (plain.kind() == Type.Kind.POINTER) {
      return around(type.target(), " " + join(type.name(), inner.stripLeading()));
    }
    String rest = around(type.target(), inner);
    // GCC qualifies both an array and its elements.
    return plain.kind() == Type.Kind.ARRAY && rest.contains(type.name() + " ")
        ? rest
        : type.name() + " " + rest;
  }

  private String parameters(Type function) {
    List<String> spelled = new ArrayList<>();
    for (Type.Member parameter : function.members()) {
      if (typesLeft > 0) {
        spelled.add(parameter.type().kind() == Type.Kind.VOID ? "..." : spell(parameter.type()));
      }
    }
    return spelled.isEmpty() ? "void" : String.join(", ", spelled);
  }

  private static Type unqualified(Type type) {
    return type.kind() == Type.Kind.QUALIFIED ? unqualified(type.target()) : type;
  }

  private static String join(String name, String inner) {
    return inner.isEmpty() ? name : name + " " + inner;
  }
}
