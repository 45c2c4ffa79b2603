package org.frsim.images;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * An absolute load module ({@code .abs}) from Fujitsu's Softune linker. The modules, sections and
 * bytes come first in the file, and damage to them is an error. The debug part follows, and damage
 * to that only gives a warning.
 */
final class AbsFile implements LinkedFile {
  private static final int MAX_RECORDS = 1 << 21;
  private static final int MAX_NAME_CHARACTERS = 32 << 20;
  private static final String CHIP_PROPERTY = "0CpuName=";

  /** Softune writes the same format for Fujitsu's 8-bit and 16-bit families. */
  private static final List<String> OTHER_FAMILIES = List.of("MB89", "MB90", "MB95", "MB96");

  private final String file;
  private final byte[] bytes;
  private final List<AbsModule> modules = new ArrayList<>();
  private final List<Segment> data = new ArrayList<>();
  private final List<AbsRecord> debugRecords = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final BitSet unknownTypes = new BitSet();
  private final List<Segment> segments;
  private @Nullable AbsRecord strings;
  private @Nullable AbsRecord header;
  private AbsModule.@Nullable Part dataBase;
  private String chip = "";
  private int records;
  private int nameCharacters;

  AbsFile(String file, byte[] bytes) {
    this.file = file;
    this.bytes = bytes;
    AbsRecord record = recordAt(0);
    for (;
        record.type() != AbsRecord.DEBUG_START && record.type() != AbsRecord.END;
        record = recordAt(record.end())) {
      readLoadRecord(record);
    }
    segments = Segment.joined(Segment.sortedWithoutOverlap(data));
    data.clear();
    Image.checkSegmentCount(file, segments.size());
    collectDebugRecords(record);
  }

  /** The first record has a type, a length of two bytes, and then a version in decimal digits. */
  static boolean hasMagic(byte[] bytes) {
    return bytes.length >= 5
        && (bytes[0] & 0xff) == AbsRecord.SIGNATURE
        && bytes[1] == 0
        && bytes[3] == '0'
        && Character.isDigit(bytes[4]);
  }

  List<Segment> segments() {
    return segments;
  }

  OptionalInt entry() {
    if (header == null || header.size() <= 38 || header.u8(38) != 1) {
      return OptionalInt.empty();
    }
    try {
      AbsModule module = header.select(39, modules, "module");
      return OptionalInt.of(
          header.select(43, module.parts(), "section").address() + header.i32(47));
    } catch (ImageException e) {
      warnings.add(e.getMessage() + "; the entry address is ignored");
      return OptionalInt.empty();
    }
  }

  @Override
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public String chip() {
    return chip;
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /**
   * Joins the modules' parts into sections, as the linker's map does. I/O sections are left out.
   */
  @Override
  public List<Section> sections() {
    List<Section> parts = new ArrayList<>();
    for (AbsModule module : modules) {
      Map<String, Integer> addresses = new HashMap<>();
      module.parts().forEach(part -> addresses.put(part.name(), part.address()));
      for (AbsModule.Part part : module.parts()) {
        if (part.size() > 0 && !part.isIo() && !part.isRomCopy()) {
          int load = addresses.getOrDefault(part.romCopyName(), part.address());
          parts.add(
              new Section(
                  part.name(),
                  part.address(),
                  load,
                  part.size(),
                  part.isCode(),
                  Segment.anyContains(segments, load)));
        }
      }
    }
    return Section.joined(parts);
  }

  @Override
  public Symbols symbols() {
    return debugInfoReader(0).readSymbols();
  }

  @Override
  public AbsDebugReader debugInfoReader(int addressOffset) {
    return new AbsDebugReader(file, modules, debugRecords, addressOffset);
  }

  private AbsRecord recordAt(int position) {
    if (++records > MAX_RECORDS) {
      throw new ImageException(file, "more records than the limit of " + MAX_RECORDS);
    }
    return new AbsRecord(file, bytes, position);
  }

  private void readLoadRecord(AbsRecord record) {
    switch (record.type()) {
      case AbsRecord.SIGNATURE, AbsRecord.EXTERNAL_NAMES -> {}
      case AbsRecord.STRINGS -> strings = record;
      case AbsRecord.HEADER -> readHeader(record);
      case AbsRecord.PROPERTY -> readProperty(record);
      case AbsRecord.MODULE -> readModule(record);
      case AbsRecord.SECTION -> readSection(record);
      case AbsRecord.DATA_BASE ->
          dataBase = record.select(4, record.select(0, modules, "module").parts(), "section");
      case AbsRecord.DATA -> readData(record);
      default -> warnOfUnknown(record, "compare the loaded bytes with the .mhx file");
    }
  }

  private void readHeader(AbsRecord record) {
    if (record.u8(0) != 0) {
      throw new ImageException(
          file, "this is a Softune object file, not a program; link it, and load the .abs file");
    }
    header = record;
  }

  private void readProperty(AbsRecord record) {
    String property = record.size() == 0 ? "" : record.string(0);
    if (property.startsWith(CHIP_PROPERTY)) {
      chip = property.substring(CHIP_PROPERTY.length()).toUpperCase(Locale.ROOT);
      if (chip.length() > 4 && OTHER_FAMILIES.contains(chip.substring(0, 4))) {
        throw new ImageException(file, "this program is for the " + chip + ", which has no FR CPU");
      }
    }
  }

  private void readModule(AbsRecord record) {
    List<String> sourceFiles = new ArrayList<>();
    for (int i = 0; i < record.i32(42); i++) {
      sourceFiles.add(name(record, 46 + 4 * i));
    }
    modules.add(new AbsModule(name(record, 13), sourceFiles, new ArrayList<>()));
  }

  private void readSection(AbsRecord record) {
    if (modules.isEmpty()) {
      throw record.error("a section comes before any module");
    }
    modules
        .get(modules.size() - 1)
        .parts()
        .add(new AbsModule.Part(name(record, 16), record.i32(1), record.i32(6), record.u8(14)));
  }

  /** The bytes may run past the section's end, as the linker joins the parts that follow. */
  private void readData(AbsRecord record) {
    if (dataBase == null) {
      throw record.error("it has bytes to load, but no record before it names their section");
    }
    int length = record.i32(4);
    if (length != record.size() - 8) {
      throw record.error(
          "it declares "
              + Integer.toUnsignedString(length)
              + " bytes to load, but has "
              + (record.size() - 8));
    }
    if (length > 0) {
      data.add(new Segment(file, dataBase.address() + record.i32(0), record.bytes(8, length)));
    }
  }

  private String name(AbsRecord record, int offset) {
    if (strings == null) {
      throw record.error("it comes before the table of names");
    }
    String name = strings.string(record.i32(offset));
    nameCharacters += name.length() + 16;
    if (nameCharacters > MAX_NAME_CHARACTERS) {
      throw record.error(
          "the names are longer together than the limit of "
              + (MAX_NAME_CHARACTERS >> 20)
              + " MiB");
    }
    return name;
  }

  /** After a damaged record the next one cannot be found, so the rest of the file is left out. */
  private void collectDebugRecords(AbsRecord first) {
    try {
      for (AbsRecord record = first;
          record.type() != AbsRecord.END;
          record = recordAt(record.end())) {
        debugRecords.add(record);
        if (!isDebugType(record.type())) {
          warnOfUnknown(record, "symbols or types may be missing");
        }
      }
    } catch (ImageException e) {
      warnings.add(e.getMessage() + "; the debug information from there on is left out");
    }
  }

  private static boolean isDebugType(int type) {
    return switch (type) {
      case AbsRecord.DEBUG_START,
          AbsRecord.DEBUG_INDEX,
          AbsRecord.DEBUG_MODULE,
          AbsRecord.DEBUG_STRINGS,
          AbsRecord.SYMBOL,
          AbsRecord.BASE_TYPE,
          AbsRecord.AGGREGATE,
          AbsRecord.ARRAY,
          AbsRecord.POINTER,
          AbsRecord.QUALIFIER,
          AbsRecord.PARAMETERS,
          AbsRecord.SCOPE,
          AbsRecord.FRAME,
          AbsRecord.LINES ->
          true;
      default -> false;
    };
  }

  private void warnOfUnknown(AbsRecord record, String consequence) {
    if (!unknownTypes.get(record.type())) {
      unknownTypes.set(record.type());
      warnings.add(
          record.place() + ": records of this type are unknown and are skipped; " + consequence);
    }
  }
}
