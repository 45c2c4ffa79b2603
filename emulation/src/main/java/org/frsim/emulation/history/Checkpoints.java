package org.frsim.emulation.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.frsim.core.state.Pages;
import org.frsim.core.state.State;
import org.frsim.emulation.EmulationState;
import org.jspecify.annotations.Nullable;

/**
 * Saved states in order of time, kept within a budget: dense near the present, and sparse in the
 * distant past.
 */
final class Checkpoints {
  /** The overhead of one value: its name, its boxed form and its entry in a map. */
  private static final int BYTES_PER_VALUE = 120;

  /** A saved state, and its position in the history. */
  static final class Checkpoint {
    final Position position;
    private final Supplier<EmulationState> source;
    private @Nullable EmulationState state;

    /** The memory that it does not share with the previous checkpoint. */
    private long bytes;

    Checkpoint(Position position, Supplier<EmulationState> source) {
      this.position = position;
      this.source = source;
    }

    EmulationState state() {
      if (state == null) {
        state = source.get();
      }
      return state;
    }
  }

  private final List<Checkpoint> all = new ArrayList<>();

  Checkpoints(Checkpoint first) {
    all.add(first);
  }

  Checkpoint first() {
    return all.get(0);
  }

  int count() {
    return all.size();
  }

  /** The last one that passes the test, or else the first of all. */
  Checkpoint latest(Predicate<Position> test) {
    return all.get(indexOfLatest(test));
  }

  /** Adds a checkpoint of the present, and drops older ones to stay within the budget. */
  void add(Position position, EmulationState state, HistoryBudget budget) {
    Checkpoint added = new Checkpoint(position, () -> state);
    added.state = state;
    int index = indexOfLatest(other -> other.time() < position.time()) + 1;
    all.add(index, added);
    weigh(index);
    weigh(index + 1);
    while (all.size() > 2 && (all.size() > budget.checkpoints() || bytes() > budget.stateBytes())) {
      int spare = leastMissed(added);
      all.remove(spare);
      weigh(spare);
    }
  }

  void forgetFirst() {
    all.remove(0);
    weigh(0);
  }

  void forgetAfter(Position end) {
    all.subList(indexOfLatest(position -> !position.isAfter(end)) + 1, all.size()).clear();
  }

  long bytes() {
    long total = 0;
    for (Checkpoint checkpoint : all) {
      total += checkpoint.bytes;
    }
    return total;
  }

  private int indexOfLatest(Predicate<Position> test) {
    int index = all.size() - 1;
    while (index > 0 && !test.test(all.get(index).position)) {
      index--;
    }
    return index;
  }

  /** The checkpoint whose removal leaves the smallest gap, relative to its distance from now. */
  private int leastMissed(Checkpoint present) {
    int best = 0;
    double bestCost = Double.MAX_VALUE;
    for (int i = 1; i < all.size(); i++) {
      long time = all.get(i).position.time();
      long next = i + 1 < all.size() ? all.get(i + 1).position.time() : time;
      double cost =
          (double) (next - all.get(i - 1).position.time())
              / Math.abs(present.position.time() - time);
      if (all.get(i) != present && cost < bestCost) {
        best = i;
        bestCost = cost;
      }
    }
    return best;
  }

  private void weigh(int index) {
    EmulationState state = index < all.size() ? all.get(index).state : null;
    if (state == null) {
      return;
    }
    EmulationState earlier = index == 0 ? null : all.get(index - 1).state;
    List<State> parts = state.parts();
    List<State> earlierParts = earlier == null ? null : earlier.parts();
    long total = 0;
    for (int i = 0; i < parts.size(); i++) {
      total += weight(parts.get(i), earlierParts == null ? null : earlierParts.get(i));
    }
    all.get(index).bytes = total;
  }

  /** About how much memory a state takes, beyond the pages that it shares with the one before. */
  private static long weight(State state, @Nullable State before) {
    long total = 0;
    for (Map.Entry<String, Object> entry : state.values().entrySet()) {
      total += BYTES_PER_VALUE;
      if (entry.getValue() instanceof byte[] bytes) {
        total += bytes.length;
      } else if (entry.getValue() instanceof int[] words) {
        total += 4L * words.length;
      } else if (entry.getValue() instanceof Pages pages) {
        total += unshared(pages, before == null ? null : before.values().get(entry.getKey()));
      }
    }
    return total;
  }

  private static long unshared(Pages pages, @Nullable Object before) {
    long total = 4L * pages.count();
    for (int i = 0; i < pages.count(); i++) {
      int[] page = pages.page(i);
      if (page != null && !(before instanceof Pages other && other.page(i) == page)) {
        total += 4L * page.length;
      }
    }
    return total;
  }
}
