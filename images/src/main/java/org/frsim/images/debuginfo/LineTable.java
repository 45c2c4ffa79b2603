package org.frsim.images.debuginfo;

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

  /** All rows in address order, including those that have no code of their own. */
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
   * Letter case is ignored if no file matches otherwise, as Windows ignores it.
   */
  public List<String> filesMatching(String path) {
    List<String> exact = filesMatching(path, false);
    return exact.isEmpty() ? filesMatching(path, true) : exact;
  }

  private List<String> filesMatching(String path, boolean ignoreCase) {
    List<String> best = new ArrayList<>();
    int bestLength = 1;
    for (String file : files) {
      int length = SourcePaths.sharedEnding(path, file, ignoreCase);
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
