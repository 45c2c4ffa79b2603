package org.frsim.support;

import java.io.FileNotFoundException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.CompletionException;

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

  /** The text on one line in quotes. Only the end of a long text is shown. */
  public static String quoted(String text) {
    int cut = Math.max(0, text.length() - MAX_QUOTED);
    return (cut > 0 ? "...\"" : "\"") + printable(text.substring(cut)).replace("\n", "\\n") + "\"";
  }

  /** Describes a failure for the user, with no class name. */
  public static String cause(Throwable failure) {
    if (failure instanceof UncheckedIOException wrapped) {
      return cause(Objects.requireNonNull(wrapped.getCause()));
    }
    String message = Objects.requireNonNullElse(failure.getMessage(), "input or output failed");
    if (failure instanceof FileNotFoundException) {
      return message.replaceFirst(" \\(([^()]*)\\)$", ": $1");
    } else if (failure instanceof NoSuchFileException) {
      return message + ": no such file or directory";
    }
    return failure instanceof AccessDeniedException ? message + ": permission denied" : message;
  }

  /** Describes, on one line, an internal error that no input should cause. */
  public static String fault(Throwable fault) {
    // Executors and futures wrap the real cause.
    if (fault instanceof CompletionException && fault.getCause() != null) {
      return fault(fault.getCause());
    } else if (fault instanceof OutOfMemoryError) {
      return "out of memory, with a Java heap of "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MiB; FRSIM_JAVA_OPTIONS=-Xmx2g gives it more";
    }
    StackTraceElement[] trace = fault.getStackTrace();
    return "internal error: " + fault + (trace.length > 0 ? " in " + trace[0] : "");
  }

  public static UsageException unusable(Exception cause) {
    return new UsageException(cause(cause), cause);
  }

  /** The end of a message that names the nearest of the valid words. */
  public static String suggestion(String wrong, Collection<String> valid) {
    return Spelling.nearest(wrong, valid).map(word -> "; did you mean '" + word + "'?").orElse("");
  }
}
