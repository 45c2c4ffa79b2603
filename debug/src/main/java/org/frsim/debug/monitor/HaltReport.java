package org.frsim.debug.monitor;

import java.util.HexFormat;
import java.util.OptionalInt;
import org.frsim.core.Hex;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StackFrame;
import org.frsim.debug.StepKind;
import org.frsim.debug.WatchedAccess;
import org.frsim.debug.expr.Value;
import org.frsim.debug.report.StackText;

/**
 * Tells the user why and where the board halted. It is created before the board runs, to tell what
 * has changed.
 */
final class HaltReport {
  private final View view;
  private final Debugger debugger;
  private final DebuggedBoard board;
  private final StackFrame before;
  private final OptionalInt frameBefore;

  HaltReport(View view) {
    this.view = view;
    debugger = view.debugger;
    board = debugger.selected();
    before = view.inspector().top();
    frameBefore = view.inspector().unwinder().entrySp(before.activation());
  }

  void print(Halt halt, StepKind kind) {
    view.selectTask(0);
    if (debugger.selected() != board) {
      view.say("[Switching to the board " + debugger.selected().name() + "]");
    }
    Breakpoint hit = halt.breakpoint();
    if (hit != null && halt.note().isEmpty() && hit.commands().indexOf(CommandLists.SILENT) == 0) {
      return;
    }
    if (halt.kind() == Halt.Kind.EXITED) {
      int status = halt.stop().status();
      view.say(
          status == 0
              ? "[The firmware exited normally]"
              : "[The firmware exited with code " + status + "]");
      return;
    }
    StackFrame frame = view.frame();
    String heading = explain(halt);
    boolean byLine = kind == StepKind.LINE || kind == StepKind.LINE_OVER;
    if (halt.kind() != Halt.Kind.ARRIVED
        || !frame.function().equals(before.function())
        || !frameBefore.equals(view.inspector().unwinder().entrySp(frame.activation()))) {
      boolean atLine =
          view.inspector()
              .lineAt(frame.pc())
              .filter(line -> line.address() == frame.pc())
              .isPresent();
      view.say(
          heading
              + (atLine ? "" : Hex.word(frame.pc()) + " in ")
              + StackText.call(view.inspector(), frame));
    }
    if (view.inspector().mappedLength(frame.pc(), 2) == 2) {
      view.showPlace(frame);
      if (frame.hasSource() && !byLine && kind != StepKind.CONTINUE && kind != StepKind.OUT) {
        view.showInstruction(frame.pc());
      }
    }
    DataCommands.showDisplays(view);
  }

  /** Prints what comes before the frame, and returns the words that share its line. */
  private String explain(Halt halt) {
    if (!halt.note().isEmpty()) {
      view.say(halt.note());
    }
    Breakpoint hit = halt.breakpoint();
    if (hit != null && halt.kind() == Halt.Kind.BREAKPOINT) {
      return (hit.isTemporary() ? "Temporary breakpoint " : "Breakpoint ") + hit.id() + ", ";
    } else if (hit != null && halt.access() != null) {
      explain(hit, halt.access());
    }
    switch (halt.kind()) {
      case JUMPED_OUT -> view.say("A longjmp has left the call.");
      case INTERRUPTED -> view.say("Interrupted.");
      case HISTORY_BEGINS -> view.say("No more reverse-execution history.");
      case LIMIT -> view.say("The limit on instructions or time is reached.");
      case FAILED -> view.say(halt.failure());
      default -> {}
    }
    return "";
  }

  private void explain(Breakpoint watchpoint, WatchedAccess access) {
    view.say(BreakCommands.title(watchpoint) + ": " + watchpoint.text());
    Value value = view.watched.get(watchpoint);
    if (value != null && access.before() != null && access.after() != null) {
      if (access.write()) {
        view.say("Old value = " + view.text(value.withBytes(access.before()), ' '));
      }
      view.say(
          (access.write() ? "New value = " : "Value = ")
              + view.text(value.withBytes(access.after()), ' '));
    }
    view.say(
        (access.write() ? "Written by " : "Read by ")
            + (access.byDma() ? "DMA" : view.inspector().describe(access.pc()))
            + ": 0x"
            + HexFormat.of().toHexDigits(access.value(), 2 * access.size())
            + " at "
            + Hex.word(access.address()));
  }
}
