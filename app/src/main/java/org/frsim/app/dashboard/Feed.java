package org.frsim.app.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The latest of a stream of items, numbered so that each page can ask for what it lacks. */
final class Feed<T> {
  /** {@code next} is the number to ask from next time. */
  record News<T>(long next, List<T> items) {
    <R> News<R> map(Function<T, R> change) {
      return new News<>(next, items.stream().map(change).toList());
    }
  }

  private final List<T> ring = new ArrayList<>();
  private final int capacity;
  private long added;

  Feed(int capacity) {
    this.capacity = capacity;
  }

  void add(T item) {
    if (ring.size() < capacity) {
      ring.add(item);
    } else {
      ring.set((int) (added % capacity), item);
    }
    added++;
  }

  /** The items from that number on, or the newest {@code limit} of them. */
  News<T> since(long first, int limit) {
    List<T> items = new ArrayList<>();
    for (long i = Math.max(first, added - Math.min(limit, ring.size())); i < added; i++) {
      items.add(ring.get((int) (i % capacity)));
    }
    return new News<>(added, items);
  }
}
