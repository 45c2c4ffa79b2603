package org.frsim.core.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Saves or restores named values. Each method takes the present value and returns the one to keep.
 * A name that the saved state lacks keeps its present value, so a later release can add state and
 * still open earlier snapshots.
 */
public final class StateVisitor {
  private static final long MAX_COUNT = 7L << 60;

  private final Map<String, Object> values;
  private final boolean restoring;
  private final String prefix;

  private StateVisitor(Map<String, Object> values, boolean restoring, String prefix) {
    this.values = values;
    this.restoring = restoring;
    this.prefix = prefix;
  }

  public static State save(Stateful part) {
    Map<String, Object> values = new LinkedHashMap<>();
    part.visitState(new StateVisitor(values, false, ""));
    return new State(values);
  }

  public static void restore(Stateful part, State state) {
    part.visitState(new StateVisitor(state.values(), true, ""));
  }

  public boolean restoring() {
    return restoring;
  }

  /** A visitor for a part, whose names all start with the part's. */
  public StateVisitor within(String name) {
    return new StateVisitor(values, restoring, prefix + name + ".");
  }

  public long i64(String name, long value) {
    return visit(name, value, Long.class);
  }

  /**
   * A number of ticks, cycles or instructions. A saved one so large that sums could overflow, which
   * would stop time, is refused.
   */
  public long count(String name, long value) {
    long result = i64(name, value);
    if (restoring && (result < 0 || result > MAX_COUNT)) {
      throw invalid(name, result + " is outside 0 to " + MAX_COUNT);
    }
    return result;
  }

  public int i32(String name, int value) {
    return (int) i64(name, value);
  }

  /** An index or a length: a saved value outside the inclusive range is refused. */
  public int i32(String name, int value, int min, int max) {
    long result = i64(name, value);
    if (restoring && (result < min || result > max)) {
      throw invalid(name, result + " is outside " + min + " to " + max);
    }
    return (int) result;
  }

  public boolean bool(String name, boolean value) {
    return i64(name, value ? 1 : 0) != 0;
  }

  /** Saved by name, so that constants can be reordered. */
  public <E extends Enum<E>> E choice(String name, E value) {
    String saved = text(name, value.name());
    for (E constant : value.getDeclaringClass().getEnumConstants()) {
      if (constant.name().equals(saved)) {
        return constant;
      }
    }
    throw invalid(name, "is not one of its known values");
  }

  public String text(String name, String value) {

    return new String(bytes(name, value.getBytes(UTF_8)), UTF_8);
  }

  /** Bytes whose number varies. */
  public byte[] bytes(String name, byte[] value) {
    byte[] result = visit(name, value.clone(), byte[].class);
    return restoring ? result.clone() : value;
  }

  /** A buffer of fixed length, restored in place. */
  public void array(String name, byte[] buffer) {
    byte[] saved = visit(name, buffer.clone(), byte[].class);
    requireLength(name, saved.length, buffer.length);
    System.arraycopy(saved, 0, buffer, 0, buffer.length);
  }

  /** A table of fixed length, restored in place. */
  public void array(String name, int[] table) {
    int[] saved = visit(name, table.clone(), int[].class);
    requireLength(name, saved.length, table.length);
    System.arraycopy(saved, 0, table, 0, table.length);
  }

  /** A queue of messages, such as frames in flight, restored in place. */
  public void messages(String name, Collection<byte[]> queue) {
    List<byte[]> present = new ArrayList<>(queue);
    int count = i32(name + ".count", present.size(), 0, Math.max(values.size(), present.size()));
    queue.clear();
    for (int i = 0; i < count; i++) {
      queue.add(bytes(name + "." + i, i < present.size() ? present.get(i) : new byte[0]));
    }
  }

  public Pages pages(String name, Pages value) {
    Pages saved = visit(name, value, Pages.class);
    requireLength(name, saved.count(), value.count());
    return saved;
  }

  /** The exception to throw for a restored value that makes no sense. */
  public StateException invalid(String name, String problem) {
    return new StateException(prefix + name + ": " + problem);
  }

  private void requireLength(String name, int saved, int expected) {
    if (saved != expected) {
      throw invalid(name, "has length " + saved + " where this board has " + expected);
    }
  }

  private <T> T visit(String name, T value, Class<T> type) {
    if (!restoring) {
      if (values.put(prefix + name, value) != null) {
        throw new IllegalStateException("two pieces of state are named " + prefix + name);
      }
      return value;
    }
    Object saved = values.getOrDefault(prefix + name, value);
    if (!type.isInstance(saved)) {
      throw invalid(name, "has the wrong type");
    }
    return type.cast(saved);
  }
}
