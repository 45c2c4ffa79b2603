package org.frsim.debug.tasks;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The latest task switches, each with what it changed, so that it can be undone. */
final class SwitchLog {
  static final int MAX_SWITCHES = 100_000;

  /** Which stack is in use, and how each of the others was left. */
  static final class Stacks {
    TaskStack running;
    final Map<TaskStack, StackLoad> suspended = new LinkedHashMap<>();

    Stacks(TaskStack running) {
      this.running = running;
    }

    private Stacks copy() {
      Stacks copy = new Stacks(running);
      copy.suspended.putAll(suspended);
      return copy;
    }

    private void undo(Entry entry) {
      suspended.remove(entry.from);
      suspended.putAll(entry.removed);
      running = entry.from;
    }
  }

  /** {@code removed} has the stacks that were no longer suspended afterwards. */
  private record Entry(TaskSwitch event, TaskStack from, Map<TaskStack, StackLoad> removed) {}

  private final Deque<Entry> entries = new ArrayDeque<>();
  private final Stacks latest;
  private long firstKnownInstruction;

  SwitchLog(TaskStack running) {
    latest = new Stacks(running);
  }

  /** After the last switch that was logged. */
  Stacks latest() {
    return latest;
  }

  /**
   * Makes a switch.
   *
   * @param left null if the running stack is given up
   * @param ended the suspended stacks that are given up, as their memory is in new use
   */
  void add(TaskSwitch event, @Nullable StackLoad left, TaskStack to, List<TaskStack> ended) {
    StackLoad resumed = latest.suspended.remove(to);
    Map<TaskStack, StackLoad> removed = resumed == null ? Map.of() : Map.of(to, resumed);
    if (!ended.isEmpty()) {
      removed = new HashMap<>(removed);
      for (TaskStack stack : ended) {
        removed.put(stack, Objects.requireNonNull(latest.suspended.remove(stack)));
      }
    }
    entries.add(new Entry(event, latest.running, removed));
    if (left != null) {
      latest.suspended.put(latest.running, left);
    }
    latest.running = to;
    if (entries.size() > MAX_SWITCHES) {
      firstKnownInstruction = entries.remove().event.instructions() + 1;
    }
  }

  /** Undoes the switches of the instructions after this many. */
  void forgetAfter(long instructions) {
    while (!entries.isEmpty() && entries.getLast().event.instructions() >= instructions) {
      latest.undo(entries.removeLast());
    }
  }

  /** As they were when this many instructions had run, or null if that has been forgotten. */
  @Nullable Stacks after(long instructions) {
    if (instructions < firstKnownInstruction) {
      return null;
    }
    Stacks stacks = latest;
    for (Iterator<Entry> back = entries.descendingIterator(); back.hasNext(); ) {
      Entry entry = back.next();
      if (entry.event.instructions() < instructions) {
        break;
      }
      stacks = stacks == latest ? latest.copy() : stacks;
      stacks.undo(entry);
    }
    return stacks;
  }

  /** The last {@code limit} switches among the first so many instructions, oldest first. */
  List<TaskSwitch> switches(long instructions, int limit) {
    Deque<TaskSwitch> switches = new ArrayDeque<>();
    for (Iterator<Entry> back = entries.descendingIterator();
        back.hasNext() && switches.size() < limit; ) {
      TaskSwitch event = back.next().event;
      if (event.instructions() < instructions) {
        switches.addFirst(event);
      }
    }
    return List.copyOf(switches);
  }
}
