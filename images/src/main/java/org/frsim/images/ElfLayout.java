package org.frsim.images;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;

/**
 * Works out where an ELF file's bytes are loaded, and whether it was linked as a hosted program.
 */
final class ElfLayout {
  private static final int DEFAULT_LINK_ADDRESS = 0x10000;
  private static final int MAX_DEFAULT_GAP = 0x8000;

  /** How newlib's start-up code begins: LDI:32 #stack,R0; MOV R0,R15; MOV R0,R14. */
  private static final int CRT0_LOAD_STACK = 0x9f80;

  private static final int CRT0_SET_POINTERS = 0x8b0f8b0e;

  private ElfLayout() {}

  /**
   * A linker pads a segment between sections, and may start it with the file's own headers. Those
   * bytes are left out, as objcopy leaves them out, so that another image can fill the gaps.
   */
  static List<Segment> segments(ElfFile elf) {
    List<Segment> segments = new ArrayList<>();
    for (ElfFile.Load load : elf.loads()) {
      int end = load.offset() + load.fileSize();
      int from = load.offset() == 0 ? Math.min(elf.endOfLeadingHeaders(), end) : load.offset();
      TreeMap<Integer, ElfFile.Header> inside = new TreeMap<>();
      for (ElfFile.Header section : elf.headers()) {
        if (section.takesMemory() && isInside(elf, section, load)) {
          inside.put(section.offset(), section);
        }
      }
      if (inside.isEmpty() || !coverAllBytes(inside.values(), elf.bytes(), from, end)) {
        segments.add(piece(elf, elf.file(), load, load.offset(), load.fileSize()));
        continue;
      }
      for (ElfFile.Header section : inside.values()) {
        String place = elf.file() + ", section " + elf.nameOf(section);
        segments.add(piece(elf, place, load, section.offset(), section.size()));
      }
      Image.checkSegmentCount(elf.file(), segments.size());
    }
    return Segment.sortedWithoutOverlap(segments);
  }

  /** Without a section table, each segment stands for a section. */
  static List<Section> sections(ElfFile elf) {
    List<Section> sections = new ArrayList<>();
    for (ElfFile.Header section : elf.headers()) {
      if (section.takesMemory()) {
        int loadAddress = section.address();
        boolean loaded = false;
        for (ElfFile.Load load : elf.loads()) {
          if (isInside(elf, section, load)) {
            loadAddress = load.loadAddress() + section.offset() - load.offset();
            loaded = true;
          }
        }
        sections.add(
            new Section(
                elf.nameOf(section),
                section.address(),
                loadAddress,
                section.size(),
                section.isCode(),
                loaded));
      }
    }
    if (sections.isEmpty()) {
      for (ElfFile.Load load : elf.loads()) {
        String name = "segment" + sections.size();
        sections.add(
            new Section(
                name, load.address(), load.loadAddress(), load.fileSize(), load.code(), true));
      }
    }
    return List.copyOf(sections);
  }

  /**
   * Whether it was linked with GCC's default script. It looks at addresses and code rather than
   * symbols, so that it works on stripped files.
   */
  static boolean isDefaultLink(Image image, int entry) {
    List<Segment> segments = image.segments();
    boolean atDefaultAddress = segments.get(0).address() == DEFAULT_LINK_ADDRESS;
    if (!image.hasResetVector()) {
      return atDefaultAddress || startsLikeNewlib(segments, entry);
    }
    // A large hosted program may happen to cover the reset vector's address.
    for (int i = 1; i < segments.size(); i++) {
      if (Integer.toUnsignedLong(segments.get(i).address()) - segments.get(i - 1).end()
          > MAX_DEFAULT_GAP) {
        return false;
      }
    }
    return atDefaultAddress;
  }

  private static boolean startsLikeNewlib(List<Segment> segments, int entry) {
    for (Segment segment : segments) {
      if (segment.contains(entry) && segment.contains(entry + 9)) {
        ByteBuffer code = ByteBuffer.wrap(segment.bytes());
        int at = entry - segment.address();
        return code.getChar(at) == CRT0_LOAD_STACK && code.getInt(at + 6) == CRT0_SET_POINTERS;
      }
    }
    return false;
  }

  private static boolean isInside(ElfFile elf, ElfFile.Header section, ElfFile.Load load) {
    return elf.holds(section)
        && section.offset() >= load.offset()
        && section.offset() + section.size() <= load.offset() + load.fileSize();
  }

  /** False if the section table is damaged, so that trusting it would lose or repeat bytes. */
  private static boolean coverAllBytes(
      Collection<ElfFile.Header> sections, byte[] bytes, int from, int end) {
    int at = from;
    for (ElfFile.Header section : sections) {
      if (section.offset() < at || !isZero(bytes, at, section.offset())) {
        return false;
      }
      at = section.offset() + section.size();
    }
    return isZero(bytes, at, end);
  }

  private static boolean isZero(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      if (bytes[i] != 0) {
        return false;
      }
    }
    return true;
  }

  private static Segment piece(ElfFile elf, String place, ElfFile.Load load, int offset, int size) {
    return new Segment(
        place,
        load.loadAddress() + offset - load.offset(),
        Arrays.copyOfRange(elf.bytes(), offset, offset + size));
  }
}
