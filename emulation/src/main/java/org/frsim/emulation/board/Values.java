package org.frsim.emulation.board;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.gpio.Pin;
import org.frsim.emulation.yaml.Node;
import org.frsim.support.Spelling;

/** The kinds of value that board files hold. */
final class Values {
  static final int MAX_ENTRIES = 256;

  static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_-]{0,39}");
  private static final Pattern QUANTITY =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?)\\h*([a-z]+)");
  private static final Map<String, Integer> BYTES =
      Map.of(
          "b", 1, "k", 1 << 10, "kb", 1 << 10, "kib", 1 << 10, "m", 1 << 20, "mb", 1 << 20, "mib",
          1 << 20);
  private static final Map<String, Integer> HERTZ = Map.of("hz", 1, "khz", 1000, "mhz", 1_000_000);

  private Values() {}

  /** The entries of a section such as {@code memories}, without those that are set to nothing. */
  static List<Node.Entry> named(Node board, String section) {
    List<Node.Entry> entries = new ArrayList<>();
    for (Node.Entry entry : board.find(section).map(Node::entries).orElse(List.of())) {
      if (!NAME.matcher(entry.name()).matches()) {
        throw entry
            .key()
            .expected("a name of up to 40 letters, digits, - and _ that starts with a letter");
      }
      if (entries.size() == MAX_ENTRIES) {
        throw entry
            .key()
            .error("'" + section + "' is over the limit of " + MAX_ENTRIES + " entries");
      }
      if (!entry.value().isNull()) {
        entries.add(entry);
      }
    }
    return entries;
  }

  static int address(Node node) {
    return (int) node.number(0, 0xFFFF_FFFFL);
  }

  /** The items of a list, or else the node itself. */
  static List<Node> oneOrMore(Node node) {
    return node.isList() ? node.list() : List.of(node);
  }

  static int size(Node node, int min, int max) {
    return size(node, node.text(), min, max);
  }

  /** A size that is only a part of the node's text. */
  static int size(Node node, String text, int min, int max) {
    String wanted = "a size from " + describeSize(min) + " to " + describeSize(max);
    return (int) quantity(node, text, BYTES, min, max, wanted);
  }

  static int powerOfTwoSize(Node node, int min, int max) {
    int size = size(node, min, max);
    if (Integer.bitCount(size) != 1) {
      throw node.expected("a size that is a power of two");
    }
    return size;
  }

  static long hertz(Node node, ChipDescription.Hertz range) {
    String wanted =
        "a frequency from "
            + range.min() / 1_000_000
            + " MHz to "
            + range.max() / 1_000_000
            + " MHz";
    return quantity(node, node.text(), HERTZ, range.min(), range.max(), wanted);
  }

  /** A width given in bits, as bytes. */
  static int width(Node node) {
    return Integer.parseInt(node.oneOf(List.of("8", "16", "32"))) / Byte.SIZE;
  }

  /** The pin with this name in any letter case. */
  static Pin pin(Node place, String name, List<Pin> pins) {
    for (Pin pin : pins) {
      if (pin.name().equalsIgnoreCase(name)) {
        return pin;
      }
    }
    throw place.error(
        "unknown pin "
            + Spelling.quoted(name)
            + "; the pins are "
            + runs(pins.stream().map(Pin::name).toList()));
  }

  /** Shortens each run of names that count up, as in "PA0-PA3, INT6". */
  static String runs(List<String> names) {
    List<String> runs = new ArrayList<>();
    for (int first = 0; first < names.size(); ) {
      int last = first;
      while (last + 1 < names.size() && names.get(last + 1).equals(successor(names.get(last)))) {
        last++;
      }
      runs.add(names.get(first) + (last == first ? "" : "-" + names.get(last)));
      first = last + 1;
    }
    return String.join(", ", runs);
  }

  private static String successor(String name) {
    String stem = name.replaceFirst("\\d+$", "");
    return stem.equals(name) ? "" : stem + (Integer.parseInt(name.substring(stem.length())) + 1);
  }

  /** The contents of the file that the node names. */
  static byte[] bytes(Node node, int capacity) {
    Path file = node.path();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(capacity + 1);
      if (bytes.length > capacity) {
        throw node.error(
            quoted(file) + " is larger than the " + describeSize(capacity) + " that it is to fill");
      }
      return bytes;
    } catch (IOException e) {
      throw node.error(unusable(file, e));
    }
  }

  static String unusable(Path file, IOException e) {
    return "cannot use "
        + quoted(file)
        + ": "
        + (e instanceof NoSuchFileException ? "no such file or directory" : e.getMessage());
  }

  /** Runs a part's constructor, and adds the entry's file and line to any error from it. */
  static <T> T built(Node place, Supplier<T> constructor) {
    try {
      return constructor.get();
    } catch (IllegalArgumentException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }

  /** Runs a step, and reports the settings that it refuses at this place in the file. */
  static void apply(Node place, Runnable step) {
    try {
      step.run();
    } catch (IllegalArgumentException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }

  private static String quoted(Path file) {
    return Spelling.quoted(String.valueOf(file.getFileName()));
  }

  static String describeSize(int bytes) {
    return bytes >= 1 << 20
        ? (bytes >> 20) + " MiB"
        : bytes >= 1 << 10 ? (bytes >> 10) + " KiB" : bytes + " B";
  }

  private static long quantity(
      Node node, String written, Map<String, Integer> units, long min, long max, String wanted) {
    String text = written.toLowerCase(Locale.ROOT).replace("_", "");
    Matcher parts = QUANTITY.matcher(text);
    Integer unit = parts.matches() ? units.get(parts.group(2)) : null;
    BigDecimal value = BigDecimal.ONE.negate();
    if (unit != null) {
      value = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    } else if (text.matches("[1-9][0-9]{0,11}|0x[0-9a-f]{1,12}")) {
      value = BigDecimal.valueOf(Long.decode(text));
    }
    if (value.stripTrailingZeros().scale() > 0
        || value.longValue() < min
        || value.longValue() > max) {
      throw node.expected(wanted);
    }
    return value.longValue();
  }
}
