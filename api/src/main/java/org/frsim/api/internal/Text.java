package org.frsim.api.internal;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.frsim.api.FrsimException;

/** Puts untrusted text and failures into messages. */
public final class Text {
  private static final int MAX_QUOTED = 400;

  private Text() {}

  /** Escapes what could drive a terminal or break a report. Line feeds and tabs stay. */
  public static String printable(String text) {
    StringBuilder result = new StringBuilder();
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      int type = Character.getType(c);
      if (c == '\n' || c == '\t') {
        result.append((char) c);
      } else if (type == Character.CONTROL) {
        result.append(c == '\r' ? "\\r" : String.format("\\x%02x", c));
      } else if (type == Character.FORMAT
          || type == Character.SURROGATE
          || type == Character.UNASSIGNED) {
        result.append(String.format("\\u%04x", c));
      } else {
        result.appendCodePoint(c);
      }
    }
    return result.toString();
  }

  /** On one line in quotes, without its start if it is long. */
  public static String quoted(String text) {
    int cut = Math.max(0, text.length() - MAX_QUOTED);
    return (cut > 0 ? "...\"" : "\"") + printable(text.substring(cut)).replace("\n", "\\n") + "\"";
  }

  /** A failure in words, with no class name. */
  public static String cause(Throwable failure) {
    if (failure instanceof UncheckedIOException wrapped) {
      return cause(Objects.requireNonNull(wrapped.getCause()));
    }
    String message = Objects.requireNonNullElse(failure.getMessage(), "input or output failed");
    if (failure instanceof NoSuchFileException) {
      return message + ": no such file or directory";
    }
    return failure instanceof AccessDeniedException ? message + ": permission denied" : message;
  }

  public static FrsimException unusable(Exception cause) {
    return new FrsimException(cause(cause), cause);
  }

  /** The end of a message that names the nearest of the valid words. */
  public static String suggestion(String wrong, Collection<String> valid) {
    String typed = wrong.substring(0, Math.min(wrong.length(), MAX_QUOTED));
    return valid.stream()
        .min(Comparator.comparingInt(word -> distance(typed, word)))
        .map(word -> "; the nearest is '" + word + "'")
        .orElse("");
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
