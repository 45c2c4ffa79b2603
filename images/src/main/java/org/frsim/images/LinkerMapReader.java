package org.frsim.images;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the symbols from the map ({@code .mp1} or {@code .map}) that Softune's linker writes. The
 * map lists the sections and then the global symbols, without their sizes.
 */
final class LinkerMapReader {
  private static final Pattern TITLE =
      Pattern.compile("SOFTUNE\\s+Linker\\s+(\\w+)\\s+List", Pattern.CASE_INSENSITIVE);
  private static final Pattern SECTION =
      Pattern.compile("(\\p{XDigit}{8})-\\p{XDigit}{8}\\s+(\\p{XDigit}{8})\\s+(\\w+)\\s.*");
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(\\p{XDigit}{8})\\(ABS\\)\\s+Addr\\.\\s+\\S+\\s+@?(\\S+)", Pattern.CASE_INSENSITIVE);
  private static final Pattern CONSTANT =
      Pattern.compile(
          "\\(U;(\\p{XDigit}{1,8})\\)\\s+EQU\\s+\\S+\\s+@?(\\S+)", Pattern.CASE_INSENSITIVE);

  /** How a symbol's line starts, unlike the page headings and the lines that repeat a name. */
  private static final Pattern VALUE = Pattern.compile("\\p{XDigit}*\\(");

  private final TreeMap<Integer, Section> sections = new TreeMap<>(Integer::compareUnsigned);
  private final SymbolCollector symbols = new SymbolCollector();

  private LinkerMapReader() {}

  /** Whether one of the first lines is the heading of a page of the map. */
  static boolean recognizes(TextLines lines) {
    for (int i = 0; i < 20 && lines.advance(); i++) {
      if (TITLE.matcher(lines.text()).find()) {
        return true;
      }
    }
    return false;
  }

  static Symbols read(TextLines lines, List<String> warnings) {
    LinkerMapReader reader = new LinkerMapReader();
    boolean inSymbolList = false;
    while (lines.next()) {
      String line = lines.text();
      Matcher title = TITLE.matcher(line);
      if (title.find()) {
        inSymbolList = title.group(1).equalsIgnoreCase("Symbol");
      } else if (!inSymbolList) {
        reader.readSection(line);
      } else if (VALUE.matcher(line).lookingAt()
          && !reader.readSymbol(line)
          && warnings.isEmpty()) {
        warnings.add(lines.error("symbols in this form are unknown and are skipped").getMessage());
      }
    }
    if (reader.symbols.isEmpty()) {
      throw lines.error("the map ends without a list of symbols");
    }
    return reader.symbols.toSymbols();
  }

  private void readSection(String line) {
    Matcher section = SECTION.matcher(line);
    if (section.matches() && sections.size() < SymbolCollector.MAX_SYMBOLS) {
      int address = Integer.parseUnsignedInt(section.group(1), 16);
      int size = Integer.parseUnsignedInt(section.group(2), 16);
      sections.put(
          address,
          new Section("", address, address, size, section.group(3).equalsIgnoreCase("CODE"), true));
    }
  }

  private boolean readSymbol(String line) {
    Matcher located = ADDRESS.matcher(line);
    Matcher symbol = located.matches() ? located : CONSTANT.matcher(line);
    if (!symbol.matches()) {
      return false;
    }
    int value = Integer.parseUnsignedInt(symbol.group(1), 16);
    String linkerName = symbol.group(2);
    String name = linkerName.startsWith("_") ? linkerName.substring(1) : linkerName;
    if (!located.matches()) {
      symbols.add(new Symbol(name, value, 0, Symbol.Kind.CONSTANT, true, linkerName));
      return true;
    }
    Map.Entry<Integer, Section> below = sections.floorEntry(value);
    Section section = below != null && below.getValue().contains(value) ? below.getValue() : null;
    int room = section == null ? 0 : Math.max(0, section.address() + section.size() - value);
    symbols.addUnsized(
        new Symbol(
            name,
            value,
            room,
            Symbol.Kind.label(section != null && section.code()),
            true,
            linkerName));
    return true;
  }
}
