package org.frsim.images;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/** Writes an image's bytes, with any symbols, as an ELF executable for other tools to read. */
public final class ElfWriter {
  private static final int MAX_SECTIONS = 30_000;
  private static final int FILE_HEADER_BYTES = 52;
  private static final int PROGRAM_HEADER_BYTES = 32;
  private static final int SECTION_HEADER_BYTES = 40;
  private static final int SYMBOL_BYTES = 16;
  private static final short EM_FR30 = 84;
  private static final short SHN_ABS = (short) 0xFFF1;
  private static final int SHT_PROGBITS = 1;
  private static final int SHT_SYMTAB = 2;
  private static final int SHT_STRTAB = 3;
  private static final int SHT_NOBITS = 8;
  private static final int SHF_WRITE = 1;
  private static final int SHF_ALLOC = 2;
  private static final int SHF_EXECINSTR = 4;

  private final List<Section> sections;
  private final TreeMap<Integer, Segment> segments = new TreeMap<>(Integer::compareUnsigned);
  private final ByteArrayOutputStream contents = new ByteArrayOutputStream();
  private final ByteArrayOutputStream names = new ByteArrayOutputStream();
  private final ByteBuffer programHeaders;
  private final ByteBuffer sectionHeaders;
  private final int loads;

  private ElfWriter(Image image, List<Section> sections) {
    this.sections = sections;
    image.segments().forEach(segment -> segments.put(segment.address(), segment));
    loads = (int) sections.stream().filter(Section::loaded).count();
    programHeaders = ByteBuffer.allocate(loads * PROGRAM_HEADER_BYTES);
    sectionHeaders = ByteBuffer.allocate((sections.size() + 3) * SECTION_HEADER_BYTES);
    sectionHeaders.position(SECTION_HEADER_BYTES);
    names.write(0);
  }

  /**
   * The file's bytes. An ELF image keeps its sections. Any other gets one for each range of
   * addresses, which is marked as code if one of the symbols in it is code.
   *
   * @param moved sections for those of the image's segments that run at another address
   */
  public static byte[] write(Image image, List<Section> moved, Symbols symbols, int entry) {
    List<Section> sections = new ArrayList<>(sectionsOf(image, symbols));
    for (Section section : moved) {
      sections.replaceAll(
          each ->
              each.address() == section.loadAddress() && each.size() == section.size()
                  ? section
                  : each);
    }
    if (sections.size() > MAX_SECTIONS) {
      throw new ImageException(
          image.name(), "an export can have at most " + MAX_SECTIONS + " separate address ranges");
    }
    return new ElfWriter(image, sections).write(symbols, entry);
  }

  private static List<Section> sectionsOf(Image image, Symbols symbols) {
    long loaded = 0;
    for (Segment segment : image.segments()) {
      loaded += segment.bytes().length;
    }
    // A damaged file's sections may claim more bytes than it has, or leave some of them out.
    long claimed =
        image.sections().stream()
            .filter(Section::loaded)
            .mapToLong(section -> Integer.toUnsignedLong(section.size()))
            .sum();
    if (claimed == loaded) {
      return image.sections();
    }
    TreeSet<Integer> code = new TreeSet<>(Integer::compareUnsigned);
    symbols.all().stream().filter(Symbol::isCode).forEach(symbol -> code.add(symbol.address()));
    List<Section> sections = new ArrayList<>();
    for (Segment segment : image.segments()) {
      int address = segment.address();
      Integer first = code.ceiling(address);
      boolean isCode = code.isEmpty() || (first != null && segment.contains(first));
      String name = (isCode ? ".text." : ".rodata.") + HexFormat.of().toHexDigits(address);
      sections.add(new Section(name, address, address, segment.bytes().length, isCode, true));
    }
    return sections;
  }

  private byte[] write(Symbols symbols, int entry) {
    sections.forEach(this::addSection);
    addSymbolsAndNames(symbols);
    int sectionTable = append(sectionHeaders.array(), 0);
    ByteBuffer file = ByteBuffer.allocate(offset());
    // 32 bits, big-endian, version 1; then an executable for this machine, again of version 1.
    file.put(new byte[] {0x7F, 'E', 'L', 'F', 1, 2, 1}).position(16);
    file.putShort((short) 2).putShort(EM_FR30).putInt(1);
    file.putInt(entry).putInt(FILE_HEADER_BYTES).putInt(sectionTable).putInt(0);
    file.putShort((short) FILE_HEADER_BYTES);
    file.putShort((short) PROGRAM_HEADER_BYTES).putShort((short) loads);
    file.putShort((short) SECTION_HEADER_BYTES).putShort((short) (sections.size() + 3));
    file.putShort((short) (sections.size() + 2));
    return file.put(programHeaders.array()).put(contents.toByteArray()).array();
  }

  private void addSection(Section section) {
    int offset = offset();
    boolean writable = !section.loaded() || section.name().startsWith(".data");
    if (section.loaded()) {
      offset = append(bytesOf(section), section.address());
      int permissions = 4 | (writable ? 2 : 0) | (section.code() ? 1 : 0);
      programHeaders.putInt(1).putInt(offset).putInt(section.address());
      programHeaders.putInt(section.loadAddress()).putInt(section.size()).putInt(section.size());
      programHeaders.putInt(permissions).putInt(1);
    }
    int flags = SHF_ALLOC | (writable ? SHF_WRITE : 0) | (section.code() ? SHF_EXECINSTR : 0);
    sectionHeaders.putInt(name(section.name()));
    sectionHeaders.putInt(section.loaded() ? SHT_PROGBITS : SHT_NOBITS).putInt(flags);
    sectionHeaders.putInt(section.address()).putInt(offset).putInt(section.size());
    sectionHeaders.putInt(0).putInt(0).putInt(1).putInt(0);
  }

  private byte[] bytesOf(Section section) {
    byte[] bytes = new byte[section.size()];
    for (int done = 0; done < bytes.length; ) {
      int address = section.loadAddress() + done;
      Map.Entry<Integer, Segment> below = segments.floorEntry(address);
      if (below == null || !below.getValue().contains(address)) {
        break;
      }
      byte[] source = below.getValue().bytes();
      int from = address - below.getKey();
      int length = Math.min(bytes.length - done, source.length - from);
      System.arraycopy(source, from, bytes, done, length);
      done += length;
    }
    return bytes;
  }

  /** One string table serves both the symbols and the sections. */
  private void addSymbolsAndNames(Symbols symbols) {
    TreeMap<Integer, Integer> indexByAddress = new TreeMap<>(Integer::compareUnsigned);
    for (int i = 0; i < sections.size(); i++) {
      if (sections.get(i).size() != 0) {
        indexByAddress.put(sections.get(i).address(), i);
      }
    }
    // ELF wants the local symbols first.
    List<Symbol> sorted =
        symbols.all().stream().sorted(Comparator.comparing(Symbol::global)).toList();
    ByteBuffer table = ByteBuffer.allocate((sorted.size() + 1) * SYMBOL_BYTES);
    table.position(SYMBOL_BYTES);
    for (Symbol symbol : sorted) {
      Map.Entry<Integer, Integer> below = indexByAddress.floorEntry(symbol.address());
      boolean inSection =
          symbol.kind() != Symbol.Kind.CONSTANT
              && below != null
              && sections.get(below.getValue()).contains(symbol.address());
      int type =
          switch (symbol.kind()) {
            case OBJECT -> 1;
            case FUNCTION -> 2;
            default -> 0;
          };
      // Other tools expect the names of C++ to be mangled.
      table
          .putInt(name(symbol.alias().startsWith("_Z") ? symbol.alias() : symbol.name()))
          .putInt(symbol.address());
      table.putInt(type == 0 ? 0 : symbol.size());
      table.put((byte) ((symbol.global() ? 0x10 : 0) | type)).put((byte) 0);
      table.putShort(inSection ? (short) (Objects.requireNonNull(below).getValue() + 1) : SHN_ABS);
    }
    int firstGlobal = 1 + (int) sorted.stream().filter(symbol -> !symbol.global()).count();
    sectionHeaders.putInt(name(".symtab")).putInt(SHT_SYMTAB).putInt(0).putInt(0);
    sectionHeaders.putInt(append(table.array(), 0)).putInt(table.capacity());
    sectionHeaders.putInt(sections.size() + 2).putInt(firstGlobal).putInt(4).putInt(SYMBOL_BYTES);
    sectionHeaders.putInt(name(".strtab")).putInt(SHT_STRTAB).putInt(0).putInt(0);
    sectionHeaders.putInt(append(names.toByteArray(), 0)).putInt(names.size());
    sectionHeaders.putInt(0).putInt(0).putInt(1).putInt(0);
  }

  private int name(String name) {
    int offset = names.size();
    names.writeBytes(name.getBytes(UTF_8));
    names.write(0);
    return offset;
  }

  /** Appends bytes at a file offset that is aligned as the address is, and returns that offset. */
  private int append(byte[] bytes, int address) {
    contents.writeBytes(new byte[(address - offset()) & 3]);
    int offset = offset();
    contents.writeBytes(bytes);
    return offset;
  }

  private int offset() {
    return FILE_HEADER_BYTES + programHeaders.capacity() + contents.size();
  }
}
