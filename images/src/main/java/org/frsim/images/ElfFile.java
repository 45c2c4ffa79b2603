package org.frsim.images;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.images.debuginfo.DebugInfoReader;
import org.frsim.images.debuginfo.NameText;
import org.frsim.images.debuginfo.Range;
import org.frsim.images.dwarf.DwarfReader;

/**
 * The headers of a 32-bit, big-endian ELF executable for the FR. Every offset and size is checked
 * against the file before it is used or anything is allocated for it.
 */
final class ElfFile implements LinkedFile {
  static final int SYMBOL_TABLE = 2;
  private static final int NO_BITS = 8;
  private static final int HEADER_SIZE = 52;
  private static final int PROGRAM_HEADER_SIZE = 32;
  private static final int SECTION_HEADER_SIZE = 40;
  private static final int MAX_PROGRAM_HEADERS = 1024;
  private static final int MACHINE_FR = 84;
  private static final int MACHINE_FR_OLD = 0x3330;

  /** A loadable segment. */
  record Load(int offset, int address, int loadAddress, int fileSize, boolean code) {}

  /** An entry of the section table. */
  record Header(int name, int type, int flags, int address, int offset, int size, int link) {
    boolean takesMemory() {
      return (flags & 2) != 0 && size != 0;
    }

    boolean isCode() {
      return (flags & 4) != 0;
    }

    boolean isCompressed() {
      return (flags & 0x800) != 0;
    }

    boolean hasBytes() {
      return type != NO_BITS;
    }
  }

  private final String file;
  private final byte[] bytes;
  private final ByteBuffer data;
  private final List<Load> loads = new ArrayList<>();
  private final List<Header> headers = new ArrayList<>();

  ElfFile(String file, byte[] bytes) {
    this.file = file;
    this.bytes = bytes;
    data = ByteBuffer.wrap(bytes);
    require("the ELF header", 0, HEADER_SIZE);
    checkKind();
    readLoads();
    readHeaders();
  }

  static boolean hasMagic(byte[] bytes) {
    return bytes.length >= 4 && ByteBuffer.wrap(bytes).getInt() == 0x7f454c46;
  }

  String file() {
    return file;
  }

  @Override
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public List<Section> sections() {
    return ElfLayout.sections(this);
  }

  @Override
  public Symbols symbols() {
    return ElfSymbols.read(this);
  }

  @Override
  public DebugInfoReader debugInfoReader(int addressOffset) {
    List<Range> memory =
        sections().stream()
            .map(section -> new Range(section.address(), section.address() + section.size()))
            .toList();
    return new DwarfReader(file, this::contentsOrReport, memory, addressOffset);
  }

  private byte[] contentsOrReport(String section, Consumer<String> problems) {
    try {
      return ElfSections.contents(this, section);
    } catch (ImageException e) {
      problems.accept(String.valueOf(e.getMessage()));
      return new byte[0];
    }
  }

  int entry() {
    return data.getInt(24);
  }

  List<Load> loads() {
    return loads;
  }

  List<Header> headers() {
    return headers;
  }

  /** Where the ELF header, and the program headers if they follow it, end. */
  int endOfLeadingHeaders() {
    return HEADER_SIZE + (data.getInt(28) == HEADER_SIZE ? half(42) * half(44) : 0);
  }

  boolean holds(Header section) {
    return section.hasBytes() && holds(section.offset, Integer.toUnsignedLong(section.size));
  }

  String nameOf(Header section) {
    return string(half(50), section.name);
  }

  /** A string from a string table; empty if the table or the offset is damaged. */
  String string(int tableIndex, int offset) {
    if (tableIndex < 0 || tableIndex >= headers.size()) {
      return "";
    }
    Header table = headers.get(tableIndex);
    return holds(table) && offset >= 0 && offset < table.size
        ? NameText.at(bytes, table.offset + offset, table.offset + table.size)
        : "";
  }

  private void checkKind() {
    boolean littleEndian = bytes[5] == 1;
    int machine = littleEndian ? Character.reverseBytes((char) half(18)) : half(18);
    if (machine != MACHINE_FR && machine != MACHINE_FR_OLD) {
      throw new ImageException(
          file,
          "this ELF file is for another CPU, "
              + machineName(machine)
              + "machine number "
              + machine
              + "; build it for the FR with fr30-elf-gcc");
    }
    if (bytes[4] != 1 || bytes[5] != 2) {
      throw new ImageException(file, "an ELF file for the FR must be 32-bit and big-endian");
    }
    if (half(16) == 1) {
      throw new ImageException(file, "this is an object file, not a program; link it first");
    }
    if (half(16) != 2) {
      throw new ImageException(
          file, "this ELF file is of type " + half(16) + ", not an executable");
    }
  }

  private static String machineName(int machine) {
    return switch (machine) {
      case 3 -> "x86, ";
      case 8 -> "MIPS, ";
      case 20, 21 -> "PowerPC, ";
      case 40 -> "ARM, ";
      case 42 -> "SuperH, ";
      case 62 -> "x86-64, ";
      case 83 -> "AVR, ";
      case 183 -> "AArch64, ";
      case 243 -> "RISC-V, ";
      case 0x5441 -> "FR-V, ";
      default -> "";
    };
  }

  private void readLoads() {
    int count = half(44);
    if (count > MAX_PROGRAM_HEADERS) {
      throw new ImageException(
          file, count + " program headers are more than the limit of " + MAX_PROGRAM_HEADERS);
    }
    int table = table("the program header table", 28, half(42), PROGRAM_HEADER_SIZE, count);
    long total = 0;
    for (int i = 0; i < count; i++) {
      int at = table + i * half(42);
      Load load =
          new Load(
              data.getInt(at + 4),
              data.getInt(at + 8),
              data.getInt(at + 12),
              data.getInt(at + 16),
              (data.getInt(at + 24) & 1) != 0);
      if (data.getInt(at) == 1 && load.fileSize != 0) {
        require(
            "the segment for " + ErrorText.address(load.loadAddress),
            load.offset,
            Integer.toUnsignedLong(load.fileSize));
        Segment.checkFits(file, load.loadAddress, load.fileSize);
        total += load.fileSize;
        loads.add(load);
      }
    }
    if (total > Image.MAX_BYTES) {
      throw Image.tooLarge(file);
    }
  }

  private void readHeaders() {
    int count = data.getInt(32) == 0 ? 0 : half(48);
    int table = table("the section header table", 32, half(46), SECTION_HEADER_SIZE, count);
    for (int i = 0; i < count; i++) {
      int at = table + i * half(46);
      headers.add(
          new Header(
              data.getInt(at),
              data.getInt(at + 4),
              data.getInt(at + 8),
              data.getInt(at + 12),
              data.getInt(at + 16),
              data.getInt(at + 20),
              data.getInt(at + 24)));
    }
  }

  private int table(String what, int offsetField, int entrySize, int minimumSize, int count) {
    int offset = data.getInt(offsetField);
    if (count > 0) {
      if (entrySize < minimumSize) {
        throw new ImageException(
            file,
            what + " is damaged: its entries have " + entrySize + " bytes, not " + minimumSize);
      }
      require(what, offset, (long) entrySize * count);
    }
    return offset;
  }

  private void require(String what, int offset, long size) {
    if (!holds(offset, size)) {
      throw new ImageException(
          file,
          "the file is cut short (truncated): it has "
              + bytes.length
              + " bytes, but "
              + what
              + " ends at byte "
              + (Integer.toUnsignedLong(offset) + size));
    }
  }

  private boolean holds(int offset, long size) {
    return Integer.toUnsignedLong(offset) + size <= bytes.length;
  }

  private int half(int offset) {
    return data.getChar(offset);
  }
}
