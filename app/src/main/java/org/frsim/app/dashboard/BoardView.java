package org.frsim.app.dashboard;

import java.util.List;
import org.frsim.core.Machine;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.debug.history.Moment;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.support.UsageException;

/** All that the dashboard keeps for one board. */
record BoardView(
    EmulatedBoard board,
    DebuggedBoard debugged,
    Terminals terminals,
    Buttons buttons,
    EthernetLog frames,
    SignalLog signals,
    WarningLog warnings) {
  private static final int MAX_STACK_FRAMES = 64;

  /** Starts to listen to the board. */
  static BoardView attach(EmulatedBoard board, DebuggedBoard debugged) {
    return new BoardView(
        board,
        debugged,
        new Terminals(board),
        new Buttons(board),
        new EthernetLog(board),
        new SignalLog(board),
        new WarningLog(board, debugged.inspector()));
  }

  String name() {
    return board.name();
  }

  Machine machine() {
    return board.machine();
  }

  Inspector inspector() {
    return debugged.inspector();
  }

  List<BoardLog> logs() {
    return List.of(frames, signals, warnings);
  }

  long nowNanos() {
    return machine().scheduler().nowNanos();
  }

  /** The earliest time that the board can go back to. */
  long earliestNanos() {
    return machine().scheduler().toNanos(debugged.history().beginning().tick());
  }

  /** The furthest time that the board has reached. */
  long latestNanos() {
    Moment present = debugged.history().present();
    return present == null ? nowNanos() : machine().scheduler().toNanos(present.tick());
  }

  boolean isInThePast() {
    return debugged.history().present() != null;
  }

  /** The stack of the request's {@code task}, or else of the running one. */
  List<StackFrame> stack(Request request) {
    long task = request.number("task");
    return task == 0
        ? inspector().stack(MAX_STACK_FRAMES)
        : inspector()
            .stack(
                debugged
                    .tasks()
                    .numbered(task)
                    .orElseThrow(() -> new UsageException("There is no task " + task + ".")),
                MAX_STACK_FRAMES);
  }

  /** The request's {@code frame} of that stack, counted from the innermost. */
  StackFrame frame(Request request) {
    long level = request.number("frame");
    if (level == 0 && request.number("task") == 0) {
      return inspector().top();
    }
    List<StackFrame> stack = stack(request);
    if (level >= stack.size()) {
      throw new UsageException(
          stack.isEmpty()
              ? "This task's registers were not found."
              : "There is no frame " + level + ".");
    }
    return stack.get((int) level);
  }
}
