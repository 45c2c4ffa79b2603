package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.frsim.images.debuginfo.CompilationUnit;
import org.jspecify.annotations.Nullable;

/** One compilation unit of {@code .debug_info}. */
final class Unit implements CompilationUnit {
  private static final int MAX_DEPTH = 200;
  private static final int FORM_STRING = 0x08;
  private static final int LONG_STRING = 64;
  private static final Set<Long> CPP_LANGUAGES = Set.of(0x04L, 0x19L, 0x1aL, 0x21L, 0x2aL, 0x2bL);

  private final Sections sections;
  private final Cursor body;
  private final int offset;
  private final int version;
  private final Map<Long, Abbreviation> abbreviations;
  private final int firstEntryAt;

  /** The lengths of long inline strings by position, so that they are scanned only once. */
  private final Map<Integer, Integer> longStringLengths = new HashMap<>();

  private int baseAddress;
  private boolean cpp;
  private List<String> files = List.of();

  private Unit(Sections sections, int offset, Cursor in, Map<Long, Map<Long, Abbreviation>> known) {
    this.sections = sections;
    this.offset = offset;
    body = in;
    version = in.u16();
    if (version < 2 || version > 5) {
      throw in.damage("DWARF version " + version + " is not supported");
    }
    int type = version == 5 ? in.u8() : 1;
    int addressSize = version == 5 ? in.u8() : 0;
    long table = in.number(4);
    if ((version == 5 ? addressSize : in.u8()) != 4) {
      throw in.damage("addresses are not of 4 bytes");
    }
    if (type != 1 && type != 3) {
      throw in.damage("split debug information and type units are not supported");
    }
    abbreviations =
        known.computeIfAbsent(
            table, at -> Abbreviation.readTable(sections.open(".debug_abbrev").at(at), sections));
    firstEntryAt = in.position();
  }

  /** Reads the header of each unit, and leaves out those that are damaged. */
  static List<Unit> readAll(Sections sections) {
    List<Unit> units = new ArrayList<>();
    Map<Long, Map<Long, Abbreviation>> tables = new HashMap<>();
    Cursor in = sections.open(".debug_info");
    sections.attempt(
        () -> {
          while (in.hasMore()) {
            sections.charge();
            int offset = in.position();
            Cursor body = in.takeUnit();
            sections.attempt(() -> units.add(new Unit(sections, offset, body, tables)));
          }
        });
    return units;
  }

  Sections sections() {
    return sections;
  }

  int version() {
    return version;
  }

  /** The address that the offsets in its range and location lists are relative to. */
  int baseAddress() {
    return baseAddress;
  }

  boolean isCpp() {
    return cpp;
  }

  void setFiles(List<String> paths) {
    files = paths;
  }

  /** The path for a file number of its line table; empty if there is none. */
  String file(long number) {
    return number >= 0 && number < files.size() ? files.get((int) number) : "";
  }

  /** The unit's own entry, without its children. */
  Entry readRoot() {
    return readRoot(cursorAt(firstEntryAt));
  }

  /** The unit's own entry with all below it, each of which is also put in the index. */
  Entry readTree(Map<Integer, Entry> index) {
    Cursor in = cursorAt(firstEntryAt);
    Entry root = readRoot(in);
    readChildren(in, root, index, 0);
    return root;
  }

  Cursor cursorAt(int position) {
    return body.at(position);
  }

  AttributeValue read(Cursor in, Abbreviation.Attribute attribute) {
    Integer length = attribute.form() == FORM_STRING ? longStringLengths.get(in.position()) : null;
    if (length != null) {
      return new AttributeValue(AttributeValue.Kind.STRING, 0, in.take(length));
    }
    AttributeValue constant = attribute.constant();
    return constant != null
        ? constant
        : AttributeValue.read(in, attribute.form(), offset, sections);
  }

  private Entry readRoot(Cursor in) {
    Entry root = readEntry(in);
    if (root == null) {
      throw in.damage("the unit is empty");
    }
    baseAddress = (int) root.number(Dw.AT_LOW_PC, 0);
    cpp = CPP_LANGUAGES.contains(root.number(Dw.AT_LANGUAGE, 0));
    return root;
  }

  private void readChildren(Cursor in, Entry parent, Map<Integer, Entry> index, int depth) {
    if (depth > MAX_DEPTH) {
      throw in.damage("entries are nested more than " + MAX_DEPTH + " deep");
    }
    while (parent.hasChildren() && in.hasMore()) {
      Entry child = readEntry(in);
      if (child == null) {
        return;
      }
      parent.add(child);
      index.put(child.offset(), child);
      readChildren(in, child, index, depth + 1);
    }
  }

  /** Null at the end of a list of children. */
  private @Nullable Entry readEntry(Cursor in) {
    int start = in.position();
    long code = in.uleb();
    if (code == 0) {
      return null;
    }
    Abbreviation shape = abbreviations.get(code);
    if (shape == null) {
      throw in.damage("unknown abbreviation " + code);
    }
    sections.charge();
    Entry entry = new Entry(this, start, shape, in.position());
    for (Abbreviation.Attribute attribute : shape.attributes()) {
      int before = in.position();
      if (read(in, attribute).kind() == AttributeValue.Kind.STRING
          && in.position() - before > LONG_STRING) {
        longStringLengths.put(before, in.position() - before);
      }
    }
    return entry;
  }
}
