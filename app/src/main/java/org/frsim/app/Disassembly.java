package org.frsim.app;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.frsim.core.Hex;
import org.frsim.core.isa.Disassembler;
import org.frsim.images.Image;
import org.frsim.images.Section;
import org.frsim.images.Segment;
import org.jspecify.annotations.Nullable;

/** Lists an image's code at its run addresses, laid out as {@code objdump -d} does. */
final class Disassembly {
  private static final int RESET_VECTOR = 0xFFFFC;

  private final Image image;
  private final Consumer<String> out;
  private final TreeMap<Long, Segment> segments = new TreeMap<>();

  Disassembly(Image image, Consumer<String> out) {
    this.image = image;
    this.out = out;
    for (Segment segment : image.segments()) {
      segments.put(Integer.toUnsignedLong(segment.address()), segment);
    }
  }

  /** Where the chip would start, if the image says. */
  OptionalInt resetVector() {
    return image.hasResetVector()
        ? OptionalInt.of(half(RESET_VECTOR) << 16 | half(RESET_VECTOR + 2))
        : OptionalInt.empty();
  }

  /**
   * Lists what lies between two addresses: the code sections, or all bytes if there are none.
   * Returns whether there was anything.
   */
  boolean write(long from, long to) {
    boolean listed = false;
    List<Section> code = image.sections().stream().filter(s -> s.code() && s.loaded()).toList();
    for (Section section : code) {
      listed |= write(section, from, to);
    }
    if (code.isEmpty()) {
      for (Segment segment : image.segments()) {
        int address = segment.address();
        String name = "bytes at " + Hex.word(address);
        listed |=
            write(
                new Section(name, address, address, segment.bytes().length, true, true), from, to);
      }
    }
    return listed;
  }

  private boolean write(Section section, long from, long to) {
    long start = Integer.toUnsignedLong(section.address());
    long end = Math.min(to, start + Integer.toUnsignedLong(section.size()));
    int toLoaded = section.loadAddress() - section.address();
    long next = Math.max(from, start) & -2L;
    if (next >= end) {
      return false;
    }
    out.accept("Disassembly of " + section.name() + ":");
    // A section's size is only a claim: the listing ends where the image's bytes do.
    while (next < end && segmentAt((int) next + toLoaded + (next < start ? 1 : 0)) != null) {
      int address = (int) next;
      image
          .symbols()
          .containing(address)
          .filter(symbol -> symbol.address() == address)
          .ifPresent(symbol -> out.accept(String.format("\n%08x <%s>:", address, symbol.name())));
      Disassembler.Line line = Disassembler.at(address, at -> half(at + toLoaded), this::label);
      StringBuilder bytes = new StringBuilder();
      for (int i = 0; i < line.length(); i++) {
        bytes.append(HexFormat.of().toHexDigits((byte) byteAt(address + toLoaded + i))).append(' ');
      }
      out.accept(String.format("%8x:\t%-18s\t%s", address, bytes, line.text()));
      next += line.length();
    }
    return true;
  }

  private String label(int address) {
    return "0x"
        + Integer.toHexString(address)
        + image.symbols().describe(address).map(name -> " <" + name + ">").orElse("");
  }

  private int half(int address) {
    return byteAt(address) << 8 | byteAt(address + 1);
  }

  private int byteAt(int address) {
    Segment segment = segmentAt(address);
    return segment == null ? 0 : segment.bytes()[address - segment.address()] & 0xFF;
  }

  private @Nullable Segment segmentAt(int address) {
    Map.Entry<Long, Segment> below = segments.floorEntry(Integer.toUnsignedLong(address));
    return below != null && below.getValue().contains(address) ? below.getValue() : null;
  }
}
