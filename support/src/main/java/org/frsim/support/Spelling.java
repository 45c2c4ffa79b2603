package org.frsim.support;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** Helps with words that the user may have mistyped. */
public final class Spelling {
  private static final int LONGEST_SHOWN = 60;

  private Spelling() {}

  /** Such as {@code unknown key 'sise'; did you mean 'size'? Known: size, type}. */
  public static String unknown(String what, String word, Collection<String> known) {
    String start = "unknown " + what + " " + quoted(word);
    if (known.isEmpty()) {
      return start;
    }
    return start
        + nearest(word, known).map(nearest -> "; did you mean " + quoted(nearest) + "?").orElse(".")
        + " Known: "
        + String.join(", ", known);
  }

  /** Empty if no word is near enough to have been meant. */
  public static Optional<String> nearest(String word, Collection<String> known) {
    String typed = shortened(word).toLowerCase(Locale.ROOT);
    ToIntFunction<String> edits = candidate -> distance(typed, candidate.toLowerCase(Locale.ROOT));
    return known.stream()
        .min(Comparator.comparingInt(edits))
        .filter(best -> 3 * edits.applyAsInt(best) <= 2 * Math.max(typed.length(), best.length()));
  }

  /** The user's text, cut short and made safe for a terminal. */
  public static String quoted(String text) {
    return "'" + printable(shortened(text)) + "'";
  }

  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }

  private static String shortened(String text) {
    return text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text;
  }

  /** The fewest insertions, deletions and replacements that make one the other. */
  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
