package org.frsim.emulation.link;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import org.frsim.core.state.StateVisitor;
import org.frsim.net.NetScheduler;

/**
 * What the boards have sent and the network has not yet handled. Everything takes the same latency
 * to leave its board, which is what lets the boards run one after the other for that long.
 */
final class Departures {
  private record Route(int board, Consumer<byte[]> destination) {}

  /** Messages that are due together are taken in the order of their boards, then of sending. */
  private record Entry(Message message, int board, long number) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      if (message.time() != other.message.time()) {
        return Long.compare(message.time(), other.message.time());
      }
      return board != other.board
          ? Integer.compare(board, other.board)
          : Long.compare(number, other.number);
    }
  }

  private final List<Route> routes = new ArrayList<>();
  private final Queue<Entry> entries = new PriorityQueue<>();
  private long added;

  /** Returns the number of a new route, which leads from a board to the destination. */
  int addRoute(int board, Consumer<byte[]> destination) {
    routes.add(new Route(board, destination));
    return routes.size() - 1;
  }

  void add(Message message) {
    entries.add(new Entry(message, routes.get(message.route()).board, added++));
  }

  long firstDue() {
    return entries.isEmpty() ? NetScheduler.NEVER : entries.element().message.time();
  }

  OptionalLong lastDue() {
    return entries.stream().mapToLong(entry -> entry.message.time()).max();
  }

  void deliverFirst() {
    Message message = entries.remove().message;
    routes.get(message.route()).destination.accept(message.bytes());
  }

  void visitState(StateVisitor state) {
    List<Message> saved =
        Message.visitAll(
            state,
            "departing",
            entries.stream().sorted().map(Entry::message).toList(),
            routes.size());
    if (state.restoring()) {
      entries.clear();
      saved.forEach(this::add);
    }
  }
}
