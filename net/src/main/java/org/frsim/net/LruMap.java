package org.frsim.net;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A map of bounded size, which evicts the least recently used entry. */
public final class LruMap<K, V> {
  private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final int capacity;

  public LruMap(int capacity) {
    this.capacity = capacity;
  }

  public @Nullable V get(K key) {
    return entries.get(key);
  }

  /** Returns the value that was evicted to make room, if any. */
  public @Nullable V put(K key, V value) {
    entries.put(key, value);
    return entries.size() > capacity ? entries.remove(entries.keySet().iterator().next()) : null;
  }

  public void remove(K key) {
    entries.remove(key);
  }

  public void forEach(BiConsumer<K, V> action) {
    entries.forEach(action);
  }

  /** Starts with the least recently used entry. */
  public Collection<V> values() {
    return entries.values();
  }
}
