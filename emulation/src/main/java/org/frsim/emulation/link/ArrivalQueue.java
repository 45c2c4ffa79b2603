package org.frsim.emulation.link;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Source;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Scheduler;
import org.frsim.emulation.history.Input;
import org.jspecify.annotations.Nullable;

/**
 * Messages on their way into a board, in order. Each waits until the board's time has reached it,
 * and then until its port is ready.
 */
final class ArrivalQueue {
  private final LinkedBoard board;
  private final List<InputPort> ports;
  private final int capacity;
  private final String overflowCause;

  // A message's time is a tick of the board, and its route is an index into the ports.
  private final Deque<Message> future = new ArrayDeque<>();
  private final Deque<Message> arrived = new ArrayDeque<>();

  ArrivalQueue(LinkedBoard board, List<InputPort> ports, int capacity, String overflowCause) {
    this.board = board;
    this.ports = ports;
    this.capacity = capacity;
    this.overflowCause = overflowCause;
  }

  /** Sends a message to the port with this index. It arrives at the network's present time. */
  void add(int port, byte[] message) {
    if (!board.machine().hasExited()) {
      future.add(new Message(board.tickOfNetwork(), port, message));
      admitDue();
    }
  }

  /** The tick of the first message, which may have passed, or {@link Scheduler#NEVER}. */
  long firstTick() {
    Message first = arrived.isEmpty() ? future.peek() : arrived.peek();
    return first == null ? Scheduler.NEVER : first.time();
  }

  void clear() {
    future.clear();
    arrived.clear();
  }

  /** Removes the first message if it is this one, which the board has had from its log instead. */
  void removeIfFirst(Input input) {
    admitDue();
    Message first = arrived.peek();
    if (first != null
        && ports.get(first.route()).name().equals(input.port())
        && Arrays.equals(first.bytes(), input.data())) {
      arrived.remove();
    }
  }

  /** Offers the port with this index its messages. */
  Source sourceFor(int port) {
    return new Source() {
      @Override
      public byte @Nullable [] poll() {
        board.synchronize();
        admitDue();
        Message first = arrived.peek();
        return first != null && first.route() == port ? arrived.remove().bytes() : null;
      }

      @Override
      public boolean isExhausted() {
        return firstTick() == Scheduler.NEVER && board.isCutOffForGood();
      }
    };
  }

  /** Makes the board poll this queue at its next instruction boundary. */
  void requestPoll() {
    ports.get(0).becameReady();
  }

  void visitState(StateVisitor state, String name) {
    if (!state.restoring()) {
      admitDue();
    }
    List<Message> all = new ArrayList<>(arrived);
    all.addAll(future);
    List<Message> saved = Message.visitAll(state, name, all, ports.size());
    if (state.restoring()) {
      clear();
      future.addAll(saved);
    }
  }

  /**
   * Overflow is judged at the board's time of arrival, not when the network hands a message over,
   * so that it does not depend on how far the network has run ahead of the board.
   */
  private void admitDue() {
    long now = board.machine().scheduler().now();
    while (!future.isEmpty() && future.element().time() <= now) {
      Message message = future.remove();
      if (arrived.size() < capacity) {
        arrived.add(message);
      } else {
        board.countDrop(overflowCause);
      }
    }
  }
}
