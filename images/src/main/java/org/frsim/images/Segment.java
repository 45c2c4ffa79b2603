package org.frsim.images;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Bytes that an image puts at consecutive addresses. It is never empty and never wraps. */
public final class Segment implements Comparable<Segment> {
  private final String place;
  private final int address;
  private final byte[] bytes;
  private final int[] recordOffsets;
  private final int[] recordLines;

  Segment(String place, int address, byte[] bytes) {
    this(place, address, bytes, new int[0], new int[0]);
  }

  Segment(String place, int address, byte[] bytes, int[] recordOffsets, int[] recordLines) {
    checkFits(place, address, bytes.length);
    this.place = place;
    this.address = address;
    this.bytes = bytes;
    this.recordOffsets = recordOffsets;
    this.recordLines = recordLines;
  }

  /** The load address. */
  public int address() {
    return address;
  }

  /** Shared, not copied: do not change them. */
  public byte[] bytes() {
    return bytes;
  }

  /** The address after the last byte, unsigned. */
  public long end() {
    return Integer.toUnsignedLong(address) + bytes.length;
  }

  public boolean contains(int target) {
    return Integer.compareUnsigned(target - address, bytes.length) < 0;
  }

  /** Where the byte for an address came from, such as {@code boot.mhx, line 12}. */
  public String origin(int target) {
    if (recordLines.length == 0) {
      return place;
    }
    int found = Arrays.binarySearch(recordOffsets, target - address);
    return ErrorText.line(place, recordLines[found >= 0 ? found : Math.max(0, -found - 2)]);
  }

  /** Orders by address. */
  @Override
  public int compareTo(Segment other) {
    return Integer.compareUnsigned(address, other.address);
  }

  static void checkFits(String place, int address, int length) {
    if (Integer.toUnsignedLong(address) + length > 1L << 32) {
      throw new ImageException(
          place, length + " bytes at " + ErrorText.address(address) + " run past the last address");
    }
  }

  /** Sorts by address, and refuses two bytes for one address. */
  static List<Segment> sortedWithoutOverlap(List<Segment> segments) {
    List<Segment> sorted = new ArrayList<>(segments);
    Collections.sort(sorted);
    for (int i = 1; i < sorted.size(); i++) {
      Segment next = sorted.get(i);
      Segment previous = sorted.get(i - 1);
      if (previous.contains(next.address)) {
        throw overlap(next.origin(next.address), previous.origin(next.address), next.address);
      }
    }
    return List.copyOf(sorted);
  }

  /** Joins the segments that follow each other without a gap. They must be sorted. */
  static List<Segment> joined(List<Segment> sorted) {
    List<Segment> joined = new ArrayList<>();
    for (int next = 0; next < sorted.size(); ) {
      Segment first = sorted.get(next);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      do {
        bytes.writeBytes(sorted.get(next++).bytes);
      } while (next < sorted.size() && sorted.get(next).address == first.address + bytes.size());
      joined.add(new Segment(first.place, first.address, bytes.toByteArray()));
    }
    return joined;
  }

  /** Whether one of the segments, which must be sorted, has a byte for the address. */
  static boolean anyContains(List<Segment> sorted, int address) {
    int found = Collections.binarySearch(sorted, new Segment("", address, new byte[1]));
    return found >= 0 || (found < -1 && sorted.get(-found - 2).contains(address));
  }

  static ImageException overlap(String place, String otherPlace, int address) {
    return new ImageException(
        place, "overlaps " + otherPlace + " at " + ErrorText.address(address));
  }
}
