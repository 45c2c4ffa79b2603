package org.frsim.debug;

import java.util.ArrayDeque;
import java.util.Deque;
import org.frsim.debug.history.Moment;
import org.jspecify.annotations.Nullable;

/** Where each of the latest unbroken run of steps began, so that they can be undone exactly. */
final class StepLog {
  private static final int MAX_STEPS = 10_000;

  /** {@code site} tells apart the source lines and inlined calls that share an address. */
  record Start(DebuggedBoard board, Moment moment, SourceLocation site) {}

  private final Deque<Start> starts = new ArrayDeque<>();

  void add(DebuggedBoard board) {
    Start start = new Start(board, board.history().now(), board.inspector().here());
    // A step that went nowhere, as after an exit, is not one to undo.
    if (!start.equals(starts.peekLast())) {
      starts.addLast(start);
    }
    if (starts.size() > MAX_STEPS) {
      starts.removeFirst();
    }
  }

  /** Removes the last step. Returns null if there is none, or history no longer reaches it. */
  @Nullable Start takeLast() {
    for (Start start = starts.pollLast(); start != null; start = starts.pollLast()) {
      DebuggedBoard board = start.board;
      if (start.moment.tick() < board.history().beginning().tick()) {
        clear();
      } else if (!start.equals(new Start(board, board.history().now(), board.inspector().here()))) {
        return start;
      }
    }
    return null;
  }

  void clear() {
    starts.clear();
  }
}
