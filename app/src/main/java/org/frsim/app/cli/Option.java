package org.frsim.app.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.frsim.support.Quantities;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * An option and what the user gave for it. Declaring one costs nothing at start-up, unlike an
 * annotation. Each accessor refuses an invalid value with a message that names the option.
 */
public final class Option {
  private static final int LAST_PORT = 65535;

  final String name;
  final String description;

  /** The value's placeholder in the help, or null for a flag. */
  final @Nullable String label;

  final List<String> values = new ArrayList<>();

  boolean namesInput;

  /** The prefix of a value that names an output file, such as "file:". Null if it names none. */
  @Nullable String outputPrefix;

  private Option(String name, @Nullable String label, String description) {
    this.name = name;
    this.label = label;
    this.description = description;
  }

  public static Option flag(String name, String description) {
    return new Option(name, null, description);
  }

  public static Option value(String name, String label, String description) {
    return new Option(name, label, description);
  }

  /** An option that names a file to write. */
  public static Option output(String name, String description) {
    return value(name, "FILE", description).writingAfter("");
  }

  /**
   * Says that a value with this prefix goes on to name a file to write. A prefix that starts with
   * {@code =} is looked for after the name in {@code NAME=VALUE}.
   */
  public Option writingAfter(String prefix) {
    outputPrefix = prefix;
    return this;
  }

  /** Says that the value may name a file to read, which no output must replace. */
  public Option reading() {
    namesInput = true;
    return this;
  }

  /** With its two hyphens. */
  public String name() {
    return name;
  }

  public boolean isFlag() {
    return label == null;
  }

  /** Makes the relative paths among its values start from this directory. */
  public void resolvePaths(Path directory) {
    values.replaceAll(value -> withResolvedPath(value, directory));
  }

  private String withResolvedPath(String value, Path directory) {
    int start = 0;
    if (outputPrefix != null) {
      int prefixAt = outputPrefix.startsWith("=") ? value.indexOf('=') : 0;
      if (!value.startsWith(outputPrefix, prefixAt)) {
        return value;
      }
      start = prefixAt + outputPrefix.length();
    } else if (!namesInput && !"DIR".equals(label)) {
      return value;
    }
    String path = value.substring(start);
    // What is not a file there may be the name of something built in.
    boolean isName =
        "NAME|FILE".equals(label)
            && path.matches("[\\w-]+")
            && !Files.isRegularFile(directory.resolve(path));
    return isName || path.isEmpty() || path.equals("-")
        ? value
        : value.substring(0, start) + directory.resolve(path);
  }

  public boolean isSet() {
    return !values.isEmpty();
  }

  /** The last value, of an option that {@link #isSet}. */
  public String text() {
    return values.get(values.size() - 1);
  }

  public String text(String otherwise) {
    return isSet() ? text() : otherwise;
  }

  /** Every value, for an option that can be repeated. */
  public List<String> texts() {
    return List.copyOf(values);
  }

  public Path path() {
    if (text().isEmpty()) {
      throw wrong("the path is empty");
    }
    return Path.of(text());
  }

  /** Decimal, or hexadecimal after {@code 0x}. */
  public long number(long min, long max) {
    try {
      return Quantities.number(text(), min, max);
    } catch (UsageException e) {
      throw wrong(e);
    }
  }

  /** A TCP port, where 0 stands for any free one. */
  public int port() {
    return (int) number(0, LAST_PORT);
  }

  /** Such as {@code 2.5s} or {@code 100ms}. */
  public Duration duration() {
    try {
      return Quantities.duration(text());
    } catch (UsageException e) {
      throw wrong(e);
    }
  }

  /** One of the constants, by its name in lower case with hyphens. */
  public <E extends Enum<E>> E choice(E otherwise) {
    try {
      return isSet() ? Quantities.choice(text(), otherwise.getDeclaringClass()) : otherwise;
    } catch (UsageException e) {
      throw wrong(e);
    }
  }

  /** The exception to throw for a value that cannot be used. */
  public UsageException wrong(String cause) {
    return new UsageException(name + ": " + cause);
  }

  private UsageException wrong(UsageException cause) {
    return wrong(String.valueOf(cause.getMessage()));
  }
}
