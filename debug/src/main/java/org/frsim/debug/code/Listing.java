package org.frsim.debug.code;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.frsim.core.Hex;
import org.frsim.core.isa.Disassembler;
import org.frsim.images.Image;
import org.frsim.images.Section;
import org.frsim.images.Segment;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;

/** Lists an image at its run addresses, laid out as {@code objdump -d} does, with data as data. */
public final class Listing {
  private static final int MIN_STRING_LENGTH = 4;
  private static final int MIN_FILL_BYTES = 16;

  private final Image image;
  private final CodeMap map;
  private final ImageMemory memory;
  private final Symbols symbols;
  private final Annotator annotator;
  private final boolean allAsCode;
  private final Consumer<String> out;

  /** With {@code allAsCode}, or if too little code was found to tell, nothing is shown as data. */
  public Listing(
      Image image,
      CodeMap map,
      Annotator.RegisterNames registers,
      boolean allAsCode,
      Consumer<String> out) {
    this.image = image;
    this.map = map;
    this.out = out;
    memory = map.memory();
    symbols = map.isAnchored() ? map.symbols() : Symbols.NONE;
    annotator = new Annotator(memory, symbols, registers);
    this.allAsCode = allAsCode || !map.isAnchored();
  }

  /**
   * Lists what lies between two addresses: the code sections, or all bytes if there are none.
   * Returns whether there was anything.
   */
  public boolean write(long from, long to) {
    List<Section> sections =
        new ArrayList<>(image.sections().stream().filter(s -> s.code() && s.loaded()).toList());
    if (sections.isEmpty()) {
      for (Segment segment : image.segments()) {
        int address = segment.address();
        if (!memory.isLoadCopy(address)) {
          sections.add(range("bytes at " + Hex.word(address), address, segment.bytes().length));
        }
      }
      for (CodeMap.Function function : map.functions()) {
        if (memory.isLoadCopy(function.address())) {
          sections.add(range("start-up code", function.address(), function.size()));
        }
      }
      for (Section moved : map.movedSections()) {
        sections.add(
            range(
                "bytes loaded at " + Hex.word(moved.loadAddress()), moved.address(), moved.size()));
      }
    }
    boolean listed = false;
    for (Section section : sections) {
      listed |= write(section, from, to);
    }
    return listed;
  }

  private static Section range(String title, int address, int size) {
    return new Section(title, address, address, size, true, true);
  }

  private boolean write(Section section, long from, long to) {
    long start = Integer.toUnsignedLong(section.address());
    long end = Math.min(to, start + Integer.toUnsignedLong(section.size()));
    long next = Math.max(from, start);
    if (next >= end) {
      return false;
    }
    out.accept("Disassembly of " + section.name() + ":");
    // A section's size is only a claim: the listing ends where the image's bytes do.
    while (next < end && memory.contains((int) next)) {
      int address = (int) next;
      Symbol symbol = symbols.containing(address).orElse(null);
      if (symbol != null && symbol.address() == address) {
        out.accept(String.format("\n%08x <%s>:", address, symbol.name()));
      }
      next = isCode(address) ? (next & -2L) + instruction(address & -2) : data(next, end);
    }
    return true;
  }

  private boolean isCode(int address) {
    return allAsCode || map.isInFunction(address);
  }

  private int instruction(int address) {
    Disassembler.Line line = Disassembler.at(address, at -> memory.peek(at, 2), this::label);
    line(address, line.length(), map.isAnchored() ? annotator.annotate(line) : line.text());
    return line.length();
  }

  /** Lists data up to the next code or symbol, and returns the address of that. */
  private long data(long start, long limit) {
    long end = start + 1;
    while (end < limit
        && memory.contains((int) end)
        && !isCode((int) end)
        && !startsSymbol((int) end)) {
      end++;
    }
    if (start != 0 && !startsSymbol((int) start) && isCode((int) start - 1) && end - start >= 4) {
      out.accept("");
    }
    long next = start;
    while (next < end) {
      next += item((int) next, (int) (end - next));
    }
    return end;
  }

  private int item(int address, int room) {
    int text = Strings.textLength(memory, address);
    if (text >= MIN_STRING_LENGTH && text < room && memory.peek(address + text, 1) == 0) {
      line(address, 0, ".asciz " + Strings.quoted(memory, address, text));
      return text + 1;
    } else if (Math.min(text, room) >= MIN_FILL_BYTES) {
      line(address, 0, ".ascii " + Strings.quoted(memory, address, Math.min(text, room)));
      return Math.min(text, room);
    }
    int first = memory.peek(address, 1);
    int same = 1;
    while (same < room && memory.peek(address + same, 1) == first) {
      same++;
    }
    if (same >= MIN_FILL_BYTES) {
      // It ends on a word boundary, as the next word may begin with the same byte.
      int length = same == room ? same : same - ((address + same) & 3);
      line(address, 0, String.format(".fill %d,1,0x%02x", length, first));
      return length;
    }
    int size = room >= 4 && (address & 3) == 0 ? 4 : room >= 2 && (address & 1) == 0 ? 2 : 1;
    // A string may start in the middle of a word, after the end of another.
    for (int i = size - 1; i > 0 && !Strings.isInCodePointer(map, address); i--) {
      if (memory.peek(address + i - 1, 1) == 0
          && Strings.lengthAt(memory, address + i) >= MIN_STRING_LENGTH) {
        size = 1;
      }
    }
    int value = memory.peek(address, size);
    String directive = size == 4 ? ".long" : size == 2 ? ".short" : ".byte";
    Optional<String> pointee = size == 4 ? annotator.pointee(value) : Optional.empty();
    line(
        address,
        size,
        String.format("%s 0x%0" + 2 * size + "x", directive, value)
            + pointee.map(name -> "\t; " + name).orElse(""));
    return size;
  }

  private boolean startsSymbol(int address) {
    return symbols.containing(address).filter(symbol -> symbol.address() == address).isPresent();
  }

  private void line(int address, int shownBytes, String text) {
    StringBuilder bytes = new StringBuilder();
    for (int i = 0; i < shownBytes; i++) {
      bytes.append(HexFormat.of().toHexDigits((byte) memory.peek(address + i, 1))).append(' ');
    }
    out.accept(String.format("%8x:\t%-18s\t%s", address, bytes, text));
  }

  private String label(int address) {
    return "0x"
        + Integer.toHexString(address)
        + symbols.describe(address).map(name -> " <" + name + ">").orElse("");
  }
}
