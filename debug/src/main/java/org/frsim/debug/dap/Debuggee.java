package org.frsim.debug.dap;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.frsim.core.Hex;
import org.frsim.debug.DebugException;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.debug.tasks.Task;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * The run that is being debugged, and the ids by which the client names its threads, frames and
 * memory. Each task of each board is a thread, so choosing a thread also chooses a board.
 */
final class Debuggee {
  /** In a frame's id, the task that is running, whatever its number. */
  private static final int RUNNING = 0;

  /** A task, as the client lists it. */
  record TaskThread(int id, String name) {}

  /** A stack frame on one of the boards. */
  record Frame(int id, DebuggedBoard board, StackFrame frame) {
    Inspector inspector() {
      return board.inspector();
    }
  }

  /** An address on one of the boards. */
  record Address(DebuggedBoard board, int value) {}

  private volatile @Nullable Debugger debugger;

  void set(@Nullable Debugger debugger) {
    this.debugger = debugger;
  }

  @Nullable Debugger debuggerOrNull() {
    return debugger;
  }

  Debugger debugger() {
    Debugger current = debugger;
    if (current == null) {
      throw new DebugException("No firmware is being debugged.");
    }
    return current;
  }

  /** Empty before the launch and after the end of a launched run. */
  List<DebuggedBoard> boards() {
    Debugger current = debugger;
    return current == null ? List.of() : current.boards();
  }

  /** Makes a board the one that steps and edits apply to. */
  void select(DebuggedBoard board) {
    if (board != debugger().selected()) {
      debugger().select(board.name());
    }
  }

  List<TaskThread> threads() {
    List<TaskThread> threads = new ArrayList<>();
    for (DebuggedBoard board : boards()) {
      List<Task> tasks = board.tasks().list();
      for (Task task : tasks) {
        String name = tasks.size() == 1 ? "FR71" : task.name() + " (" + task.state() + ")";
        String prefix = boards().size() == 1 ? "" : board.name() + ": ";
        threads.add(new TaskThread(threadId(board, task.number()), Text.printable(prefix + name)));
      }
    }
    return threads;
  }

  /** The thread of the selected board's running task. */
  int currentThread() {
    DebuggedBoard board = debugger().selected();
    return threadId(board, board.tasks().runningNumber());
  }

  /** With no valid id, the selected board. */
  DebuggedBoard boardOfThread(int threadId) {
    DebuggedBoard selected = debugger().selected();
    return threadId < 1 ? selected : boards().get((threadId - 1) % boards().size());
  }

  List<Frame> stack(int threadId) {
    DebuggedBoard board = boardOfThread(threadId);
    int number = (threadId - 1) / boards().size() + 1;
    int task = threadId < 1 || number == board.tasks().runningNumber() ? RUNNING : number;
    int firstId = Math.multiplyExact(task * boards().size() + board.index(), Inspector.MAX_FRAMES);
    return stackOf(board, task, Inspector.MAX_FRAMES).stream()
        .map(frame -> new Frame(firstId + frame.level() + 1, board, frame))
        .toList();
  }

  /** With no id, the innermost frame of the selected board. */
  Frame frame(@Nullable Integer frameId) {
    DebuggedBoard selected = debugger().selected();
    int id = Objects.requireNonNullElse(frameId, selected.index() * Inspector.MAX_FRAMES + 1);
    if (id >= 1) {
      int level = (id - 1) % Inspector.MAX_FRAMES;
      int stackId = (id - 1) / Inspector.MAX_FRAMES;
      DebuggedBoard board = boards().get(stackId % boards().size());
      List<StackFrame> stack = stackOf(board, stackId / boards().size(), level + 1);
      if (level < stack.size()) {
        return new Frame(id, board, stack.get(level));
      }
    }
    throw new DebugException("There is no frame " + id + ".");
  }

  /** A memory reference: the address, and {@code @BOARD} if there are several boards. */
  String reference(DebuggedBoard board, int address) {
    return Hex.word(address) + (boards().size() == 1 ? "" : "@" + board.name());
  }

  /** A reference that names no board is to the selected one. */
  Address address(String reference, @Nullable Integer offset) {
    String[] parts = reference.split("@", 2);
    if (!parts[0].matches("0[xX]\\p{XDigit}{1,8}|[1-9]\\d{0,9}|0")) {
      throw new DebugException("The memory reference is not an address.");
    }
    DebuggedBoard board =
        parts.length == 1
            ? debugger().selected()
            : boards().stream()
                .filter(each -> each.name().equals(parts[1]))
                .findFirst()
                .orElseThrow(() -> new DebugException("No board named " + parts[1] + "."));
    return new Address(
        board, Long.decode(parts[0]).intValue() + Objects.requireNonNullElse(offset, 0));
  }

  private int threadId(DebuggedBoard board, int taskNumber) {
    return (taskNumber - 1) * boards().size() + board.index() + 1;
  }

  private static List<StackFrame> stackOf(DebuggedBoard board, int task, int limit) {
    if (task == RUNNING) {
      return board.inspector().stack(limit);
    }
    Task found =
        board
            .tasks()
            .numbered(task)
            .orElseThrow(() -> new DebugException("There is no task " + task + " now."));
    return board.inspector().stack(found, limit);
  }
}
