package org.frsim.images.debuginfo;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** Source paths as the computer that built the program wrote them, in Unix or Windows form. */
public final class SourcePaths {
  private static final Pattern ABSOLUTE = Pattern.compile("([A-Za-z]:)?[/\\\\]");

  private SourcePaths() {}

  /** Joins a directory and a path into one with forward slashes. The directory may be empty. */
  public static String resolve(String directory, String path) {
    boolean alone = directory.isEmpty() || ABSOLUTE.matcher(path).lookingAt();
    return String.join("/", elements(alone ? path : directory + "/" + path));
  }

  /** How many elements at their ends two paths have in common. */
  static int sharedEnding(String first, String second, boolean ignoreCase) {
    String[] a = elements(first);
    String[] b = elements(second);
    int shared = 0;
    for (; shared < Math.min(a.length, b.length); shared++) {
      String element = a[a.length - 1 - shared];
      String other = b[b.length - 1 - shared];
      if (!(ignoreCase ? element.equalsIgnoreCase(other) : element.equals(other))) {
        break;
      }
    }
    return shared;
  }

  /** Resolves "." and "..". The first element is empty if the path starts with a slash. */
  private static String[] elements(String path) {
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
