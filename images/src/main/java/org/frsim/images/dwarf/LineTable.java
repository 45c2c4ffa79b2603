package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Which source line each address belongs to. Immutable. */
public final class LineTable {
  private final List<Line> lines;
  private final List<String> files;

  LineTable(List<Line> unsorted) {
    lines =
        unsorted.stream()
            .sorted((a, b) -> Integer.compareUnsigned(a.address(), b.address()))
            .toList();
    files = lines.stream().map(Line::file).distinct().sorted().toList();
  }

  public Optional<Line> at(int address) {
    int index = firstFrom(Integer.toUnsignedLong(address) + 1) - 1;
    return index >= 0 && lines.get(index).contains(address)
        ? Optional.of(lines.get(index))
        : Optional.empty();
  }

  /** In address order, those without code of their own included. */
  public List<Line> all() {
    return lines;
  }

  /** The lines that start in the range. */
  public List<Line> within(Range range) {
    int from = firstFrom(Integer.toUnsignedLong(range.start()));
    return lines.subList(from, Math.max(from, firstFrom(Integer.toUnsignedLong(range.end()))));
  }

  /** The files that have code. */
  public List<String> files() {
    return files;
  }

  /**
   * The files that share the most trailing path elements with the one given, and at least its name.
   * So {@code main.c}, {@code src/main.c} and a path in another checkout all find their file.
   */
  public List<String> filesMatching(String path) {
    String[] wanted = SourcePaths.elements(path);
    List<String> best = new ArrayList<>();
    int bestLength = 1;
    for (String file : files) {
      String[] elements = SourcePaths.elements(file);
      int length = 0;
      while (length < Math.min(wanted.length, elements.length)
          && wanted[wanted.length - 1 - length].equals(elements[elements.length - 1 - length])) {
        length++;
      }
      if (length > bestLength) {
        best.clear();
        bestLength = length;
      }
      if (length == bestLength) {
        best.add(file);
      }
    }
    return best;
  }

  private int firstFrom(long address) {
    int low = 0;
    int high = lines.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Integer.toUnsignedLong(lines.get(middle).address()) < address) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
