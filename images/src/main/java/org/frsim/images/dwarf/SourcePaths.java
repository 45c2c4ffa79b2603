package org.frsim.images.dwarf;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** Paths of the compiling host, which need not follow this host's rules. */
final class SourcePaths {
  private static final Pattern ABSOLUTE = Pattern.compile("([A-Za-z]:)?[/\\\\]");

  private SourcePaths() {}

  static String resolve(String directory, String path) {
    boolean alone = directory.isEmpty() || ABSOLUTE.matcher(path).lookingAt();
    return String.join("/", elements(alone ? path : directory + "/" + path));
  }

  /** Without "." and "..". The first is empty if the path starts with a slash. */
  static String[] elements(String path) {
    Deque<String> kept = new ArrayDeque<>();
    for (String element : path.replace('\\', '/').split("/", -1)) {
      String last = kept.peekLast();
      if (element.equals("..") && last != null && !last.isEmpty() && !last.equals("..")) {
        kept.removeLast();
      } else if (!element.equals(".") && (!element.isEmpty() || last == null)) {
        kept.add(element);
      }
    }
    return kept.toArray(String[]::new);
  }
}
