package org.frsim.images;

import java.util.ArrayList;
import java.util.List;

/**
 * A part of a program that takes up memory when it runs.
 *
 * @param address where it is when the program runs
 * @param loadAddress where its bytes are loaded; start-up code copies them if the two differ
 * @param loaded false if the file has no bytes for it, as for {@code .bss}
 */
public record Section(
    String name, int address, int loadAddress, int size, boolean code, boolean loaded) {
  private static final int MAX_PADDING = 8;

  public boolean contains(int target) {
    return Integer.compareUnsigned(target - address, size) < 0;
  }

  /** Sorts by address, and joins the parts of one section that only padding separates. */
  static List<Section> joined(List<Section> parts) {
    List<Section> sorted = new ArrayList<>(parts);
    sorted.sort((a, b) -> Integer.compareUnsigned(a.address, b.address));
    List<Section> joined = new ArrayList<>();
    for (Section part : sorted) {
      Section last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null && last.isContinuedBy(part)) {
        int size = part.address + part.size - last.address;
        joined.set(
            joined.size() - 1,
            new Section(last.name, last.address, last.loadAddress, size, last.code, last.loaded));
      } else {
        joined.add(part);
      }
    }
    return List.copyOf(joined);
  }

  private boolean isContinuedBy(Section next) {
    return name.equals(next.name)
        && loaded == next.loaded
        && loadAddress - address == next.loadAddress - next.address
        && Integer.compareUnsigned(next.address - address - size, MAX_PADDING) < 0;
  }
}
