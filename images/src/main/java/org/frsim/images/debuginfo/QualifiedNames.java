package org.frsim.images.debuginfo;

import java.util.ArrayList;
import java.util.List;

/** C++ names such as {@code drv::Uart::put}. A C name is one with a single part. */
public final class QualifiedNames {
  private QualifiedNames() {}

  /** For {@code drv::Uart::put(int) const}, that is {@code drv::Uart::put}. */
  public static String withoutParameters(String name) {
    int close = name.lastIndexOf(')');
    if (close < 0 || name.indexOf("::", close) >= 0 || name.endsWith("operator()")) {
      return name;
    }
    for (int i = close, depth = 0; i > 0; i--) {
      depth += name.charAt(i) == ')' ? 1 : name.charAt(i) == '(' ? -1 : 0;
      if (depth == 0) {
        return name.substring(0, i).strip();
      }
    }
    return name;
  }

  /** The name itself and each shorter form of it: {@code Uart::put}, then {@code put}. */
  static List<String> abbreviations(String name) {
    List<String> forms = new ArrayList<>(List.of(name));
    separators(name).forEach(at -> forms.add(name.substring(at + 2)));
    return forms;
  }

  /** The full names that a name may stand for inside a function, in the order C++ tries them. */
  static List<String> candidates(String name, String function) {
    if (name.startsWith("::")) {
      return List.of(name.substring(2));
    }
    List<String> candidates = new ArrayList<>(List.of(name));
    separators(function).forEach(at -> candidates.add(0, function.substring(0, at + 2) + name));
    return candidates;
  }

  /**
   * The position of each "::" outside template arguments, up to a depth that no program reaches.
   */
  private static List<Integer> separators(String name) {
    List<Integer> positions = new ArrayList<>();
    for (int i = 0, depth = 0; i < name.length() && positions.size() < 16; i++) {
      depth += name.charAt(i) == '<' ? 1 : name.charAt(i) == '>' ? -1 : 0;
      if (depth == 0 && name.startsWith("::", i)) {
        positions.add(i++);
      }
    }
    return positions;
  }
}
