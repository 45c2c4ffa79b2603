package org.frsim.core.state;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * All of a machine's state, by dotted name. A value is a {@link Long}, a {@code byte[]}, an {@code
 * int[]} or {@link Pages}, and is never modified. The names are part of the snapshot format, so
 * they must not change.
 */
public record State(Map<String, Object> values) {
  public State {
    values = Collections.unmodifiableMap(values);
  }

  /** The names whose values differ between the two states. */
  public List<String> differences(State other) {
    Set<String> names = new TreeSet<>(values.keySet());
    names.addAll(other.values.keySet());
    names.removeIf(name -> Objects.deepEquals(values.get(name), other.values.get(name)));
    return List.copyOf(names);
  }
}
