package org.frsim.debug.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.frsim.debug.DebugException;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Type;

/** Reads the name of a type in parentheses, as in a cast. */
final class TypeNames {
  private static final Set<String> TAGS = Set.of("struct", "class", "union", "enum");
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
    List<String> words = new ArrayList<>();
    while (!tokens.peek(0).equals("*") && !tokens.peek(0).equals(")")) {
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
    tokens.expect(")");
    return type;
  }

  private Optional<Type> named(String name) {
    return debugInfo.type(name).or(() -> Types.ofExactWidth(name));
  }
}
