package org.frsim.api.internal.board;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.frsim.core.port.OutputPort;
import org.frsim.emulation.EmulatedBoard;

/** The messages from one of the board's outputs that no wait has used yet. */
final class OutputTap {
  private static final int SHOWN_MESSAGES = 8;

  private final MessageLog unused = new MessageLog();
  private final Waiter waiter;

  OutputTap(EmulatedBoard board, OutputPort port, Waiter waiter) {
    this.waiter = waiter;
    port.connect(
        message -> {
          unused.add(board.machine().scheduler().nowNanos(), true, message);
          waiter.wake(this);
        });
  }

  /** Waits for a message that passes the test. The noun and the description are for a failure. */
  byte[] expect(Predicate<byte[]> test, String noun, Function<MessageLog.Entry, String> describe) {
    Deque<MessageLog.Entry> tried = new ArrayDeque<>();
    BooleanSupplier found =
        () -> {
          while (!unused.isEmpty()) {
            if (tried.size() == SHOWN_MESSAGES) {
              tried.remove();
            }
            tried.add(unused.removeOldest());
            if (test.test(tried.getLast().bytes().clone())) {
              return true;
            }
          }
          return false;
        };
    waiter.await(
        new Waiter.Goal(
            found,
            () -> "a matching " + noun,
            () ->
                tried.isEmpty()
                    ? "no " + noun
                    : tried.stream().map(describe).collect(Collectors.joining("\n"))),
        this);
    return tried.getLast().bytes();
  }
}
