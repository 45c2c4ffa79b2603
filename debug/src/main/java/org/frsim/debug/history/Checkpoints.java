package org.frsim.debug.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.frsim.core.state.Pages;
import org.frsim.core.state.State;
import org.jspecify.annotations.Nullable;

/** Saved states in order of time, kept within a budget: dense near the present, sparse far off. */
final class Checkpoints {
  /** A value's name, its box and its entry in a map. */
  private static final int BYTES_PER_VALUE = 120;

  /** A state and when it was. */
  static final class Checkpoint {
    final Moment moment;
    private final Supplier<State> source;
    private @Nullable State state;

    /** What it holds that the checkpoint before it does not. */
    private long bytes;

    Checkpoint(Moment moment, Supplier<State> source) {
      this.moment = moment;
      this.source = source;
    }

    State state() {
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
  Checkpoint latest(Predicate<Moment> test) {
    return all.get(indexOfLatest(test));
  }

  /** Adds the present, and makes room for it. */
  void add(Moment moment, State state, HistoryBudget budget) {
    Checkpoint added = new Checkpoint(moment, () -> state);
    added.state = state;
    int index = indexOfLatest(other -> other.tick() < moment.tick()) + 1;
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

  void forgetAfter(long tick) {
    all.subList(indexOfLatest(moment -> moment.tick() <= tick) + 1, all.size()).clear();
  }

  long bytes() {
    long total = 0;
    for (Checkpoint checkpoint : all) {
      total += checkpoint.bytes;
    }
    return total;
  }

  private int indexOfLatest(Predicate<Moment> test) {
    int index = all.size() - 1;
    while (index > 0 && !test.test(all.get(index).moment)) {
      index--;
    }
    return index;
  }

  /** The one whose loss leaves the smallest gap for its distance from the present. */
  private int leastMissed(Checkpoint present) {
    int best = 0;
    double bestCost = Double.MAX_VALUE;
    for (int i = 1; i < all.size(); i++) {
      long tick = all.get(i).moment.tick();
      long next = i + 1 < all.size() ? all.get(i + 1).moment.tick() : tick;
      double cost =
          (double) (next - all.get(i - 1).moment.tick()) / Math.abs(present.moment.tick() - tick);
      if (all.get(i) != present && cost < bestCost) {
        best = i;
        bestCost = cost;
      }
    }
    return best;
  }

  private void weigh(int index) {
    State state = index < all.size() ? all.get(index).state : null;
    if (state == null) {
      return;
    }
    State before = index == 0 ? null : all.get(index - 1).state;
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
    all.get(index).bytes = total;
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
