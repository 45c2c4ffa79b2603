package org.frsim.debug.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.frsim.debug.DebugException;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Type;

/** Reads the name of a type in parentheses, as in a cast. */
final class TypeNames {
  private static final Set<String> TAGS = Set.of("struct", "class", "union", "enum");
  private static final Set<String> ENDS_OF_NAME = Set.of("*", "(", ")", ",");
  private static final Set<String> QUALIFIERS = Set.of("const", "volatile");

  private final Tokens tokens;
  private final DebugInfo debugInfo;

  TypeNames(Tokens tokens, DebugInfo debugInfo) {
    this.tokens = tokens;
    this.debugInfo = debugInfo;
  }

  boolean isNext() {
    String word = tokens.peek(1);
    return tokens.peek(0).equals("(")
        && (Types.KEYWORDS.contains(word)
            || TAGS.contains(word)
            || QUALIFIERS.contains(word)
            || named(word).isPresent());
  }

  Type take() {
    tokens.expect("(");
    Type type = plainType();
    if (tokens.accept("(")) {
      type = pointerToFunction(type);
    }
    tokens.expect(")");
    return type;
  }

  /** The rest of a type such as {@code int (*)(char, ...)}, after its first parenthesis. */
  private Type pointerToFunction(Type result) {
    Stream.of("*", ")", "(").forEach(tokens::expect);
    Type function = Type.function(result, 1);
    while (!tokens.accept(")")) {
      if (tokens.peek(0).equals(".")) {
        Stream.of(".", ".", ".").forEach(tokens::expect);
        function.addMember(new Type.Member("", Type.VOID, 0, 0, 0));
      } else {
        Type parameter = plainType();
        if (parameter != Type.VOID) {
          function.addMember(new Type.Member("", parameter, 0, 0, 0));
        }
      }
      if (!tokens.peek(0).equals(")")) {
        tokens.expect(",");
      }
    }
    return Type.pointerTo(function);
  }

  private Type plainType() {
    List<String> words = new ArrayList<>();
    while (!ENDS_OF_NAME.contains(tokens.peek(0))) {
      words.add(tokens.take());
    }
    words.removeAll(QUALIFIERS);
    String name = String.join(" ", words);
    Type type =
        Types.KEYWORDS.containsAll(words)
            ? Types.ofKeywords(words)
            : named(name).orElseThrow(() -> new DebugException("No type named " + name + "."));
    for (int stars = 0; stars < Expression.MAX_NESTING && tokens.accept("*"); stars++) {
      type = Type.pointerTo(type);
    }
    return type;
  }

  private Optional<Type> named(String name) {
    return debugInfo.type(name).or(() -> Types.ofExactWidth(name));
  }
}
