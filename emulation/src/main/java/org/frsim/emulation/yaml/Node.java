package org.frsim.emulation.yaml;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.frsim.support.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A value, list or map, with its file and line. Asking for the wrong type throws a {@link
 * YamlException} that names the place. Keys match in any letter case.
 */
public final class Node {
  /** One key of a map with its value. */
  public record Entry(Node key, Node value) {
    /** The key in lower case. */
    public String name() {
      return key.text().toLowerCase(Locale.ROOT);
    }
  }

  record Place(String source, @Nullable Path file, int line) {}

  private final Place place;
  private final @Nullable String text;
  private final @Nullable List<Node> items;
  private final @Nullable Map<String, Entry> entries;

  private Node(
      Place place,
      @Nullable String text,
      @Nullable List<Node> items,
      @Nullable Map<String, Entry> entries) {
    this.place = place;
    this.text = text;
    this.items = items;
    this.entries = entries;
  }

  static Node scalar(Place place, @Nullable String text) {
    return new Node(place, text, null, null);
  }

  static Node list(Place place, List<Node> items) {
    return new Node(place, null, List.copyOf(items), null);
  }

  static Node map(Place place, Map<String, Entry> entries) {
    return new Node(place, null, null, entries);
  }

  public int line() {
    return place.line();
  }

  /** Such as {@code board.yaml:12}. */
  public String where() {
    return place.source() + ":" + place.line();
  }

  /** The exception to throw for a mistake here. */
  public YamlException error(String cause) {
    return new YamlException(place.source(), place.line(), cause);
  }

  /** Whether the value is missing, {@code ~} or {@code null}. */
  public boolean isNull() {
    return text == null && items == null && entries == null;
  }

  public boolean isList() {
    return items != null;
  }

  public boolean isMap() {
    return entries != null;
  }

  public String text() {
    if (text == null) {
      throw expected("a value");
    }
    return text;
  }

  /** Decimal, or hexadecimal after {@code 0x}; underscores may group the digits. */
  public long number(long min, long max) {
    String digits = text().replace("_", "").toLowerCase(Locale.ROOT);
    // "1.0" is whole too. Not so "1.000", which is a thousand in much of the world.
    digits = digits.endsWith(".0") ? digits.substring(0, digits.length() - 2) : digits;
    if (digits.matches("-?(0|[1-9][0-9]{0,17})|0x[0-9a-f]{1,15}")) {
      long value = Long.decode(digits);
      if (value >= min && value <= max) {
        return value;
      }
    }
    String top =
        max > 0xFF && min >= 0 && digits.startsWith("0x") ? "0x" + Long.toHexString(max) : "" + max;
    String hint = digits.matches("0[0-9]+") ? " (0x for hexadecimal, or no leading zero)" : "";
    throw expected("a whole number from " + min + " to " + top + hint);
  }

  public boolean bool() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw expected("true or false");
    };
  }

  /** One of these lower-case words, written in any case. */
  public String oneOf(Collection<String> words) {
    String word = text().toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw error(Spelling.unknown("value", text(), words));
    }
    return word;
  }

  /** The constant whose name this is, with hyphens for underscores. */
  public <E extends Enum<E>> E choice(Class<E> type) {
    List<String> words = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      words.add(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }
    return type.getEnumConstants()[words.indexOf(oneOf(words))];
  }

  /** The value as a path, relative to the YAML file that contains it. */
  public Path path() {
    if (place.file() == null) {
      throw error("cannot name the file " + Spelling.quoted(text()) + " from here");
    }
    try {
      return place.file().resolveSibling(text());
    } catch (InvalidPathException e) {
      throw expected("a file name");
    }
  }

  /** The items. A missing value counts as an empty list. */
  public List<Node> list() {
    if (items == null && !isNull()) {
      throw expected("a list");
    }
    return items == null ? List.of() : items;
  }

  /** The entries in the file's order. A missing value counts as an empty map. */
  public List<Entry> entries() {
    return List.copyOf(map().values());
  }

  /** Refuses any other key, naming the nearest of these. */
  public Node allowKeys(Collection<String> keys) {
    for (Entry entry : map().values()) {
      if (!keys.contains(entry.name())) {
        throw entry.key().error(Spelling.unknown("key", entry.key().text(), keys));
      }
    }
    return this;
  }

  public Node allowKeys(String... keys) {
    return allowKeys(List.of(keys));
  }

  /** Empty if the key is missing or has no value. */
  public Optional<Node> find(String key) {
    return Optional.ofNullable(map().get(key)).map(Entry::value).filter(value -> !value.isNull());
  }

  public Node get(String key) {
    return find(key).orElseThrow(() -> error("'" + key + "' is missing"));
  }

  /** A map with these entries instead, at the same file and line. */
  public Node withEntries(List<Entry> replacements) {
    Map<String, Entry> byName = new LinkedHashMap<>();
    replacements.forEach(entry -> byName.put(entry.name(), entry));
    return map(place, byName);
  }

  /** The exception to throw for a value that is not what it should be. */
  public YamlException expected(String what) {
    String found =
        text != null ? Spelling.quoted(text) : isList() ? "a list" : isMap() ? "a map" : "nothing";
    return error("expected " + what + ", but found " + found);
  }

  /** YAML on one line that reads back as the same tree. */
  @Override
  public String toString() {
    if (items != null) {
      return items.toString();
    }
    if (entries != null) {
      return entries.values().stream()
          .map(entry -> entry.key() + ": " + entry.value())
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return text == null ? "null" : escaped(text);
  }

  private static String escaped(String text) {
    StringBuilder out = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c ->
                out.append(
                    c >= ' ' && c <= '~' && c != '"' && c != '\\'
                        ? Character.toString(c)
                        : String.format("\\U%08x", c)));
    return out.append('"').toString();
  }

  private Map<String, Entry> map() {
    if (entries == null && !isNull()) {
      throw expected("keys with values, such as 'name: value'");
    }
    return entries == null ? Map.of() : entries;
  }
}
