package org.frsim.debug.expr;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Type.Kind;

/** C's built-in types on this CPU, which expressions can use even without debug information. */
public final class Types {
  public static final Type CHAR = Type.base("char", Kind.SIGNED_CHAR, 1);
  public static final Type BYTE = Type.base("unsigned char", Kind.UNSIGNED_CHAR, 1);
  public static final Type INT = Type.base("int", Kind.SIGNED, 4);
  public static final Type UNSIGNED = Type.base("unsigned int", Kind.UNSIGNED, 4);
  public static final Type LONG_LONG = Type.base("long long", Kind.SIGNED, 8);
  public static final Type ADDRESS = Type.pointerTo(Type.VOID);
  public static final Type FUNCTION = Type.base("function", Kind.FUNCTION, 1);

  static final Type UNSIGNED_LONG_LONG = Type.base("unsigned long long", Kind.UNSIGNED, 8);
  static final Type BOOL = Type.base("bool", Kind.BOOLEAN, 1);
  static final Type DOUBLE = Type.base("double", Kind.FLOAT, 8);
  static final Set<String> KEYWORDS =
      Set.of("void", "char", "short", "int", "long", "float", "double", "signed", "unsigned");

  private static final Pattern EXACT_WIDTH = Pattern.compile("(u?)int(8|16|32|64)_t");

  private Types() {}

  /** The type that these {@link #KEYWORDS} spell. */
  static Type ofKeywords(List<String> words) {
    String name = String.join(" ", words);
    boolean unsigned = words.contains("unsigned");
    if (words.contains("void")) {
      return Type.VOID;
    } else if (words.contains("float") || words.contains("double")) {
      return Type.base(name, Kind.FLOAT, words.contains("float") ? 4 : 8);
    } else if (words.contains("char")) {
      return Type.base(name, unsigned ? Kind.UNSIGNED_CHAR : Kind.SIGNED_CHAR, 1);
    }
    int size = words.contains("short") ? 2 : Collections.frequency(words, "long") > 1 ? 8 : 4;
    return Type.base(name, unsigned ? Kind.UNSIGNED : Kind.SIGNED, size);
  }

  /** The type for a name such as {@code uint16_t}. */
  static Optional<Type> ofExactWidth(String name) {
    Matcher exact = EXACT_WIDTH.matcher(name);
    if (!exact.matches()) {
      return Optional.empty();
    }
    Kind kind = exact.group(1).isEmpty() ? Kind.SIGNED : Kind.UNSIGNED;
    return Optional.of(Type.base(name, kind, Integer.parseInt(exact.group(2)) / 8));
  }

  public static Type unsignedOfSize(int size) {
    return Type.base("uint" + 8 * size + "_t", Kind.UNSIGNED, size);
  }

  static boolean isCharacter(Type type) {
    Kind kind = type.resolved().kind();
    return kind == Kind.SIGNED_CHAR || kind == Kind.UNSIGNED_CHAR;
  }

  /** Whether it is a number or a pointer. */
  public static boolean isScalar(Type type) {
    Type plain = type.resolved();
    return switch (plain.kind()) {
      case VOID, COMPLEX, ARRAY, STRUCT, UNION, FUNCTION -> false;
      default -> plain.size() > 0 && plain.size() <= 8;
    };
  }
}
