package org.frsim.images.debuginfo;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Values for address ranges that do not overlap. */
public final class RangeMap<T> {
  private record Item<T>(Range range, T value) {}

  private final TreeMap<Integer, Item<T>> items = new TreeMap<>(Integer::compareUnsigned);

  public void put(Range range, T value) {
    if (!range.isEmpty()) {
      items.putIfAbsent(range.start(), new Item<>(range, value));
    }
  }

  public Optional<T> at(int address) {
    Map.Entry<Integer, Item<T>> below = items.floorEntry(address);
    return below != null && below.getValue().range().contains(address)
        ? Optional.of(below.getValue().value())
        : Optional.empty();
  }
}
