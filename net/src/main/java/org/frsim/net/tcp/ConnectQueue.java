package org.frsim.net.tcp;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import org.frsim.net.packet.Flow;

/**
 * Opens the connections to each of a board's ports one at a time, in the order of calling.
 *
 * <p>A small TCP stack drops the SYNs that it has no room for. If every caller retried by itself,
 * those that had backed off longest would keep losing the free slots to new callers.
 */
final class ConnectQueue {
  private record Service(int address, int port) {}

  /** The head of each queue has sent its SYN, and the rest wait for its answer. */
  private final Map<Service, Queue<TcpConnection>> queues = new HashMap<>();

  /** How long the latest handshake without a retransmission took, or -1 before the first. */
  private long roundTrip = -1;

  void add(Flow flow, TcpConnection connection) {
    Queue<TcpConnection> queue = queues.computeIfAbsent(serviceOf(flow), key -> new ArrayDeque<>());
    queue.add(connection);
    if (queue.size() == 1) {
      connection.connect();
    } else if (queue.size() == 2) {
      hurry(queue.element());
    }
  }

  void measured(long nanos) {
    roundTrip = nanos;
  }

  /** Removes a connection that has opened or failed, and starts the next one. */
  void remove(Flow flow, TcpConnection connection) {
    Queue<TcpConnection> queue = queues.get(serviceOf(flow));
    if (queue == null) {
      return;
    }
    boolean wasHead = connection.equals(queue.peek());
    queue.remove(connection);
    if (queue.isEmpty()) {
      queues.remove(serviceOf(flow));
    } else if (wasHead) {
      queue.element().connect();
      hurry(queue.element());
    }
  }

  /** A lost SYN holds up the whole queue, so it is repeated sooner than a lone caller's. */
  private void hurry(TcpConnection head) {
    if (roundTrip >= 0) {
      head.expectAnswerIn(roundTrip);
    }
  }

  private static Service serviceOf(Flow flow) {
    return new Service(flow.destination(), flow.destinationPort());
  }
}
