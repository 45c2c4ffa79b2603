package org.frsim.debug;

import java.util.function.Consumer;
import org.frsim.core.Hex;
import org.frsim.core.isa.Reg;
import org.frsim.core.time.Scheduler;
import org.frsim.debug.expr.Caller;
import org.frsim.debug.expr.CallingConvention;
import org.frsim.debug.expr.FunctionCall;
import org.frsim.debug.expr.Value;
import org.frsim.debug.history.Edit;
import org.frsim.debug.stack.DebuggerCalls;
import org.jspecify.annotations.Nullable;

/**
 * Makes the function calls of one expression on the selected board. A call that does not return is
 * taken out of the history again, which leaves the boards exactly as they were before it.
 */
final class FunctionCaller implements Caller {
  private final Debugger debugger;
  private final DebuggedBoard board;
  private final @Nullable Consumer<Halt> onBreakpoint;

  /** Later calls use the stack below this, as earlier results may point to what lies above. */
  private int stackTop;

  /** With no {@code onBreakpoint}, breakpoints and watchpoints do not stop the function. */
  FunctionCaller(Debugger debugger, @Nullable Consumer<Halt> onBreakpoint) {
    this.debugger = debugger;
    this.onBreakpoint = onBreakpoint;
    board = debugger.selected();
    stackTop = board.machine().cpu().get(Reg.SP);
  }

  @Override
  public Value call(FunctionCall function) {
    CallingConvention layout = new CallingConvention(function, stackTop);
    check(function, layout);
    Halt before = debugger.lastHalt();
    long deadline = deadline();
    CallLog.Call call = enter(layout);
    Halt halt = debugger.runCall(deadline, /* atBreakpoints= */ onBreakpoint != null);
    if (call.end != null) {
      debugger.restoreLastHalt(before);
      stackTop = layout.dataAddress();
      return layout.result(debugger.registersAtReturn());
    }
    String name = nameOf(function.address());
    if (onBreakpoint != null && (halt.breakpoint() != null || halt.kind() == Halt.Kind.ARRIVED)) {
      call.visited = true;
      onBreakpoint.accept(halt);
      throw new DebugException(
          "The program being debugged stopped while in a function called from the debugger. "
              + "Evaluation of the expression containing the function ("
              + name
              + ") will be abandoned. When the function is done executing, the debugger will"
              + " silently stop it.");
    }
    String problem = problem(halt, name, deadline);
    boolean undone = debugger.undoCall(board, call);
    debugger.restoreLastHalt(before);
    throw new DebugException(
        problem + (undone ? " The call has been undone." : " The registers have been restored."));
  }

  private void check(FunctionCall function, CallingConvention layout) {
    debugger.requireAlive();
    board.inspector().requireMapped(function.address(), 2);
    int length = layout.stackBytes().length + 4;
    if (board.inspector().mappedLength(layout.sp() - 4, length) < length || stackTop == 0) {
      throw new DebugException(
          "There is no memory for a stack below "
              + Hex.word(stackTop)
              + ". Run the start-up code before you call a function.");
    }
  }

  private long deadline() {
    Scheduler time = board.machine().scheduler();
    return debugger
        .callTimeout()
        .map(limit -> time.now() + time.toTicks(limit.toNanos()))
        .orElse(Long.MAX_VALUE);
  }

  private CallLog.Call enter(CallingConvention layout) {
    CallLog.Call call =
        new CallLog.Call(
            board.history().now(), board.machine().cpu(), board.inspector().here(), layout.sp());
    byte[] stack = layout.stackBytes();
    if (stack.length > 0) {
      debugger.edit(Edit.memory(layout.sp(), stack));
    }
    debugger.edit(Edit.context(layout.enter(call.context, DebuggerCalls.RETURN_ADDRESS)));
    board.calls().add(call);
    return call;
  }

  private String problem(Halt halt, String name, long deadline) {
    String place = board.inspector().describe(board.machine().cpu().pc);
    String called = name + ", called from the debugger, ";
    if (debugger.selected() != board) {
      return called + "did not return, as the board " + debugger.selected().name() + " stopped.";
    }
    return switch (halt.kind()) {
      case FAILED -> called + "failed at " + place + ": " + halt.stop().message() + ".";
      case EXITED -> called + "exited with code " + halt.stop().status() + ".";
      case INTERRUPTED -> called + "was interrupted at " + place + ".";
      default ->
          board.history().now().tick() >= deadline
              ? called
                  + "timed out at "
                  + place
                  + ". To wait longer, use \"set direct-call-timeout SECONDS\"."
              : called + "reached the limit on instructions or time at " + place + ".";
    };
  }

  private String nameOf(int address) {
    return board.inspector().symbols().describe(address).orElse(Hex.word(address));
  }
}
