package org.frsim.debug.code;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Section;
import org.frsim.images.Segment;
import org.jspecify.annotations.Nullable;

/** A program's bytes at their load addresses, and at their run addresses where those differ. */
public final class ImageMemory implements CodeMemory {
  /**
   * Consecutive bytes.
   *
   * @param firstIndex the {@link #indexOf index} of the first
   */
  public record Region(int address, int size, int firstIndex) {
    boolean contains(int target) {
      return Integer.compareUnsigned(target - address, size) < 0;
    }
  }

  /** A region, and the segment and offset at which its bytes are. */
  private record Bytes(Region region, Segment segment, int from) {}

  private final TreeMap<Integer, Bytes> regions = new TreeMap<>(Integer::compareUnsigned);

  /** By address, the sizes of the ranges that may hold code. */
  private final TreeMap<Integer, Integer> codeRanges = new TreeMap<>(Integer::compareUnsigned);

  private @Nullable Bytes recent;
  private int totalSize;
  private final List<Section> moved;

  public ImageMemory(Program program) {
    this(program, List.of());
  }

  /** {@code moved} has whole segments that run elsewhere, though the file does not say so. */
  ImageMemory(Program program, List<Section> moved) {
    this.moved = moved;
    for (Segment segment : program.segments()) {
      add(segment.address(), segment, 0, segment.bytes().length);
    }
    for (Image image : program.images()) {
      List<Section> loaded = image.sections().stream().filter(Section::loaded).toList();
      loaded.forEach(this::addAtRunAddress);
      List<Section> code = loaded.stream().filter(Section::code).toList();
      code.forEach(section -> codeRanges.merge(section.address(), section.size(), Math::max));
      if (code.isEmpty()) {
        image.segments().forEach(each -> codeRanges.put(each.address(), each.bytes().length));
      }
    }
    for (Section section : moved) {
      addAtRunAddress(section);
      codeRanges.put(section.address(), section.size());
    }
  }

  /** In address order. A segment that has been found to move is listed at its run address only. */
  public List<Region> regions() {
    return regions.values().stream()
        .map(Bytes::region)
        .filter(region -> !isLoadCopy(region.address))
        .toList();
  }

  /** Whether the address is one from which a segment moves. Only start-up code runs there. */
  boolean isLoadCopy(int address) {
    return moved.stream()
        .anyMatch(section -> section.contains(address - section.loadAddress() + section.address()));
  }

  @Override
  public int peek(int address, int size) {
    int value = 0;
    for (int at = address; at != address + size; at++) {
      Bytes bytes = bytesAt(at);
      value <<= 8;
      value |=
          bytes == null ? 0 : bytes.segment.bytes()[bytes.from + at - bytes.region.address] & 0xFF;
    }
    return value;
  }

  @Override
  public boolean contains(int address) {
    return bytesAt(address) != null;
  }

  boolean allowsFunctionAt(int address) {
    return address % 2 == 0 && mayHoldCode(address) && isInCodeRange(address);
  }

  /** False for the bytes that the file's sections declare to be data. */
  boolean isInCodeRange(int address) {
    Map.Entry<Integer, Integer> range = codeRanges.floorEntry(address);
    return range != null && Integer.compareUnsigned(address - range.getKey(), range.getValue()) < 0;
  }

  /** Numbers all bytes from 0 with no gaps, for use in bit sets. It is -1 where there is none. */
  int indexOf(int address) {
    Bytes bytes = bytesAt(address);
    return bytes == null ? -1 : bytes.region.firstIndex + address - bytes.region.address;
  }

  private void addAtRunAddress(Section section) {
    Bytes source = bytesAt(section.loadAddress());
    if (source == null || section.size() <= 0) {
      return;
    }
    int skipped = section.loadAddress() - source.region.address;
    int size = Math.min(section.size(), source.region.size - skipped);
    int last = section.address() + size - 1;
    if (Integer.compareUnsigned(section.address(), last) <= 0
        && totalSize < Integer.MAX_VALUE / 2
        && !contains(section.address())
        && regions.subMap(section.address(), true, last, true).isEmpty()) {
      add(section.address(), source.segment, source.from + skipped, size);
    }
  }

  private void add(int address, Segment segment, int from, int size) {
    regions.put(address, new Bytes(new Region(address, size, totalSize), segment, from));
    totalSize += size;
  }

  private @Nullable Bytes bytesAt(int address) {
    Bytes bytes = recent;
    if (bytes == null || !bytes.region.contains(address)) {
      Map.Entry<Integer, Bytes> below = regions.floorEntry(address);
      if (below == null || !below.getValue().region.contains(address)) {
        return null;
      }
      bytes = below.getValue();
      recent = bytes;
    }
    return bytes;
  }
}
