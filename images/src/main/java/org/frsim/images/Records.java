package org.frsim.images;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** Gathers the data records of a text image, which come in any order, into segments. */
final class Records {
  private static final int MAX_RECORDS = 1 << 22;

  private final String file;
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();

  /**
   * Each key has a record's address in its high bits and its index in the low ones, for sorting.
   */
  private long[] keys = new long[256];

  private int[] starts = new int[257];
  private int[] lines = new int[256];
  private int count;
  private OptionalInt entry = OptionalInt.empty();

  Records(String file) {
    this.file = file;
  }

  void add(int line, int address, byte[] bytes, int from, int length) {
    if (length == 0) {
      return;
    }
    if (Integer.compareUnsigned(address + length - 1, address) < 0) {
      Segment.checkFits(ErrorText.line(file, line), address, length);
    }
    if (count == MAX_RECORDS) {
      throw new ImageException(
          ErrorText.line(file, line), "more data records than the limit of " + MAX_RECORDS);
    }
    if (count == keys.length) {
      keys = Arrays.copyOf(keys, 2 * count);
      starts = Arrays.copyOf(starts, 2 * count + 1);
      lines = Arrays.copyOf(lines, 2 * count);
    }
    keys[count] = Integer.toUnsignedLong(address) << 31 | count;
    lines[count] = line;
    data.write(bytes, from, length);
    starts[++count] = data.size();
  }

  /**
   * Tools write 0 when they have no entry address. Of several joined files, the first that has one
   * wins.
   */
  void offerEntry(int address) {
    if (address != 0 && entry.isEmpty()) {
      entry = OptionalInt.of(address);
    }
  }

  Image toImage(Format format) {
    Arrays.sort(keys, 0, count);
    byte[] all = data.toByteArray();
    List<Segment> segments = new ArrayList<>();
    int first = 0;
    for (int i = 1; i <= count; i++) {
      long end = address(i - 1) + length(i - 1);
      if (i < count && address(i) < end) {
        throw Segment.overlap(
            ErrorText.line(file, lines[index(i)]), "line " + lines[index(i - 1)], (int) address(i));
      }
      if (i == count || address(i) > end) {
        segments.add(join(all, first, i, (int) (end - address(first))));
        Image.checkSegmentCount(file, segments.size());
        first = i;
      }
    }
    return new Image(file, format, segments, entry, null);
  }

  private Segment join(byte[] all, int from, int to, int size) {
    byte[] bytes = new byte[size];
    int[] offsets = new int[to - from];
    int[] numbers = new int[to - from];
    for (int i = from; i < to; i++) {
      offsets[i - from] = (int) (address(i) - address(from));
      numbers[i - from] = lines[index(i)];
      System.arraycopy(all, starts[index(i)], bytes, offsets[i - from], length(i));
    }
    return new Segment(file, (int) address(from), bytes, offsets, numbers);
  }

  private long address(int rank) {
    return keys[rank] >>> 31;
  }

  private int index(int rank) {
    return (int) keys[rank] & Integer.MAX_VALUE;
  }

  private int length(int rank) {
    return starts[index(rank) + 1] - starts[index(rank)];
  }
}
