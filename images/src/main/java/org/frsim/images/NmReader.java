package org.frsim.images;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the output of {@code nm}, in its default format or in the POSIX one ({@code -P}). */
final class NmReader {
  /** The list has no sections, so this bounds a symbol that is followed by a gap. */
  private static final int MAX_GUESSED_SIZE = 0x4000;

  private static final String NUMBER = "(?:0[xX])?\\p{XDigit}{1,16}";
  private static final String TYPE = "(?<type>[A-Za-z?-])";

  /** {@code -A} puts the file's name first, and {@code -S} adds the size. */
  private static final Pattern DEFAULT_FORMAT =
      Pattern.compile(
          "(?:\\S+:)?(?<address>"
              + NUMBER
              + ") +(?:(?<size>"
              + NUMBER
              + ") +)??"
              + TYPE
              + " +(?<name>.+)");

  private static final Pattern POSIX_FORMAT =
      Pattern.compile(
          "(?:\\S+: )?(?<name>\\S.*) "
              + TYPE
              + " +(?<address>"
              + NUMBER
              + ")(?: +(?<size>"
              + NUMBER
              + "))?");

  /** An undefined symbol in either format, a file's name as a heading, or a comment. */
  private static final Pattern NO_ADDRESS =
      Pattern.compile("(?:\\S+: *)?[Uwv] +.+|.+ [Uwv]|.+:|#.*");

  private NmReader() {}

  static Symbols read(TextLines lines) {
    SymbolCollector symbols = new SymbolCollector();
    Pattern format = null;
    while (lines.next()) {
      String line = lines.text().replaceFirst(" [^ ]+:[\\d?]+$", ""); // -l adds FILE:LINE.
      if (format == null) {
        format = formatOf(line);
      }
      Matcher symbol = (format == null ? DEFAULT_FORMAT : format).matcher(line);
      if (symbol.matches()) {
        add(symbol, lines, symbols);
      } else if (!NO_ADDRESS.matcher(line).matches()) {
        throw lines.error(
            (format == null
                    ? "this is not an ELF file, a Softune .abs or .mp1 file, or the output of nm,"
                    : "this is not a line of nm's output,")
                + " which has lines such as '000c0400 T main'");
      }
    }
    if (symbols.isEmpty()) {
      throw new ImageException(lines.file(), "it lists no symbols");
    }
    return symbols.toSymbols();
  }

  /** The first symbol decides for the whole file, since a name such as "add" is also a number. */
  private static @Nullable Pattern formatOf(String line) {
    if (POSIX_FORMAT.matcher(line).matches() && !line.matches("(\\S+:)?\\d.*|\\p{XDigit}{8}.*")) {
      return POSIX_FORMAT;
    }
    return DEFAULT_FORMAT.matcher(line).matches() ? DEFAULT_FORMAT : null;
  }

  private static void add(Matcher symbol, TextLines lines, SymbolCollector symbols) {
    String name = symbol.group("name");
    int address = number(symbol.group("address"), lines);
    int size = symbol.group("size") == null ? 0 : Math.max(0, number(symbol.group("size"), lines));
    char type = symbol.group("type").charAt(0);
    boolean global = Character.isUpperCase(type) || type == 'u';
    boolean code = "TtWw".indexOf(type) >= 0;
    if (type == 'A' || type == 'a') {
      symbols.add(new Symbol(name, address, 0, Symbol.Kind.CONSTANT, global));
    } else if ("UNn?-".indexOf(type) >= 0 || name.startsWith(".")) {
      return;
    } else if (size > 0) {
      symbols.add(
          new Symbol(
              name, address, size, code ? Symbol.Kind.FUNCTION : Symbol.Kind.OBJECT, global));
    } else {
      symbols.addUnsized(
          new Symbol(name, address, MAX_GUESSED_SIZE, Symbol.Kind.label(code), global));
    }
  }

  /** A 64-bit {@code nm} may print an address with its sign extended. */
  private static int number(String text, TextLines lines) {
    long value = Long.parseUnsignedLong(text.replaceFirst("0[xX]", ""), 16);
    if (value >>> 32 != 0 && value != (int) value) {
      throw lines.error(text + " does not fit in 32 bits");
    }
    return (int) value;
  }
}
