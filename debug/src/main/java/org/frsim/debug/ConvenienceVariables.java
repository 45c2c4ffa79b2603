package org.frsim.debug;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.frsim.debug.expr.Value;

/** The debugger's own variables, such as {@code $count} and the value history's {@code $1}. */
final class ConvenienceVariables {
  private static final int MAX_VARIABLES = 1000;

  /** In order of use, so that a long history pushes out its oldest values first. */
  private final Map<String, Value> values = new LinkedHashMap<>(16, 0.75f, true);

  Optional<Value> get(String name) {
    return Optional.ofNullable(values.get(name));
  }

  void set(String name, Value value) {
    values.put(name, value.frozen());
    if (values.size() > MAX_VARIABLES) {
      values.remove(values.keySet().iterator().next());
    }
  }
}
