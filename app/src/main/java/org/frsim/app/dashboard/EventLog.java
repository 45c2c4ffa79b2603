package org.frsim.app.dashboard;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The latest of a series of events, numbered so that each page can ask for those that it lacks. */
final class EventLog<T> {
  /** {@code next} is the number to ask from next time. */
  record Batch<T>(long next, List<T> items) {
    <R> Batch<R> map(Function<T, R> change) {
      return new Batch<>(next, items.stream().map(change).toList());
    }
  }

  private final Deque<T> events = new ArrayDeque<>();
  private final int capacity;
  private long forgotten;

  EventLog(int capacity) {
    this.capacity = capacity;
  }

  void add(T event) {
    if (events.size() == capacity) {
      events.removeFirst();
      forgotten++;
    }
    events.addLast(event);
  }

  /** The number that the next event will get. */
  long next() {
    return forgotten + events.size();
  }

  /** Whether older events have made way for newer ones. */
  boolean hasOverflowed() {
    return forgotten > 0;
  }

  List<T> all() {
    return List.copyOf(events);
  }

  /** The events from that number on, or the newest {@code limit} of them. */
  Batch<T> since(long first, int limit) {
    long wanted = Math.min(limit, next() - first);
    Deque<T> items = new ArrayDeque<>();
    for (Iterator<T> back = events.descendingIterator();
        back.hasNext() && items.size() < wanted; ) {
      items.addFirst(back.next());
    }
    return new Batch<>(next(), List.copyOf(items));
  }

  /** Removes events, whose numbers are then given out again. */
  void removeIf(Predicate<T> undone) {
    events.removeIf(undone);
  }

  void clear() {
    events.clear();
    forgotten = 0;
  }

  /** Returns an action that brings back the present content, as often as it is run. */
  Runnable save() {
    List<T> savedEvents = all();
    long savedForgotten = forgotten;
    return () -> {
      clear();
      events.addAll(savedEvents);
      forgotten = savedForgotten;
    };
  }
}
