package org.frsim.debug.monitor;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Breakpoints;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.Places;
import org.frsim.debug.SourceLocation;
import org.frsim.debug.StackFrame;
import org.frsim.debug.StepKind;
import org.frsim.debug.expr.CallingConvention;
import org.frsim.debug.expr.Types;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Type;

/** The commands that run the board, forwards or backwards. */
final class RunCommands {
  private final View view;
  private final Debugger debugger;

  RunCommands(View view) {
    this.view = view;
    this.debugger = view.debugger;
  }

  void addTo(CommandTable commands) {
    add(commands, "continue c", "rc", StepKind.CONTINUE, "Run to a breakpoint or watchpoint.");
    add(commands, "step s", "rs", StepKind.LINE, "Run to the next line, into calls.");
    add(commands, "next n", "rn", StepKind.LINE_OVER, "Run to the next line, over calls.");
    add(commands, "stepi si", "rsi", StepKind.INSTRUCTION, "Run one instruction.");
    add(commands, "nexti ni", "rni", StepKind.INSTRUCTION_OVER, "Run one instruction, over calls.");
    commands.add("finish fin fi", "", "Run until the selected frame returns.", ignored -> finish());
    commands.add(
        "reverse-finish",
        "",
        "Go back to the call of the selected frame.",
        ignored ->
            move(
                StepKind.OUT,
                () -> debugger.goBack(StepKind.OUT, view.runningFrame().level() + 1L)));
    commands.add(
        "until u advance",
        "[PLACE]",
        "Run to a place, or to a later line: out of a loop.",
        place -> {
          if (place.isEmpty()) {
            move(StepKind.LINE_OVER, this::leaveLoop);
          } else {
            runTo(place, () -> debugger.go(StepKind.CONTINUE));
          }
        });
    commands.add("jump j", "PLACE", "Continue from another place.", this::jump);
    commands.add("record", "", "Nothing: history is always kept.", ignored -> {});
    commands.add("run r", "", "Start again from the beginning, and continue.", ignored -> run());
    commands.add(
        "start", "", "Start again from the beginning, and run to main.", ignored -> start());
  }

  private void add(
      CommandTable commands, String names, String reversed, StepKind kind, String help) {
    commands.add(names, "[N]", help, count -> go(kind, count, false));
    commands.add(
        "reverse-" + names.substring(0, names.indexOf(' ')) + " " + reversed,
        "[N]",
        "The same, backwards.",
        count -> go(kind, count, true));
  }

  private void go(StepKind kind, String argument, boolean back) {
    long count = view.count(argument);
    Supplier<Halt> once = () -> back ? debugger.goBack(kind) : debugger.go(kind);
    if (kind != StepKind.CONTINUE) {
      move(kind, () -> back ? debugger.goBack(kind, count) : debugger.go(kind, count));
      return;
    }
    move(
        kind,
        () -> {
          Halt halt = once.get();
          for (long done = 1;
              done < count && halt.breakpoint() != null && halt.kind() != Halt.Kind.OUT_OF_SCOPE;
              done++) {
            halt = once.get();
          }
          return halt;
        });
  }

  private void finish() {
    StackFrame frame = view.runningFrame();
    Scope function = frame.functionScope();
    Halt halt = move(StepKind.OUT, () -> debugger.go(StepKind.OUT, frame.level() + 1L));
    if (halt.kind() == Halt.Kind.ARRIVED
        && function != null
        && function.kind() == Scope.Kind.FUNCTION) {
      Type type = function.returnType();
      if (Types.isScalar(type)) {
        view.say(
            "Value returned is "
                + view.remember(
                    CallingConvention.scalarResult(
                        debugger.machine().bus(), type, debugger.registersAtReturn()),
                    ' '));
      }
    }
  }

  private Halt leaveLoop() {
    StackFrame start = view.inspector().top();
    OptionalInt activation = view.inspector().unwinder().entrySp(start.activation());
    while (true) {
      Halt halt = debugger.go(StepKind.LINE_OVER);
      StackFrame now = view.inspector().top();
      if (halt.kind() != Halt.Kind.ARRIVED
          || !now.hasSource()
          || now.line() > start.line()
          || now.functionScope() != start.functionScope()
          || !activation.equals(view.inspector().unwinder().entrySp(now.activation()))) {
        return halt;
      }
    }
  }

  private void runTo(String place, Supplier<Halt> action) {
    Breakpoints breakpoints = debugger.breakpoints();
    Breakpoint stop = breakpoints.add(place, view.frame());
    stop.makeTemporary();
    try {
      move(StepKind.CONTINUE, action);
    } finally {
      breakpoints.remove(stop);
    }
  }

  private void run() {
    rewind();
    move(StepKind.CONTINUE, debugger::begin);
  }

  private void start() {
    rewind();
    runTo("main", debugger::begin);
  }

  private void rewind() {
    if (debugger.history().now().tick() != debugger.history().beginning().tick()) {
      debugger.startOver();
    }
  }

  private void jump(String place) {
    if (place.isEmpty()) {
      throw new DebugException("Argument required (starting address).");
    }
    view.runningFrame();
    StackFrame top = view.inspector().top();
    List<SourceLocation> all = new Places(view.inspector(), view.frame()).resolve(place);
    List<SourceLocation> near =
        all.stream().filter(site -> site.function() == top.functionScope()).toList();
    if (all.size() > 1 && near.isEmpty()) {
      throw new DebugException("Unreasonable jump request: that place has several addresses.");
    }
    SourceLocation site = (near.isEmpty() ? all : near).get(0);
    debugger.moveTo(site);
    view.say("Continuing at 0x" + Integer.toHexString(site.address()) + ".");
    move(StepKind.CONTINUE, debugger::begin);
  }

  private Halt move(StepKind kind, Supplier<Halt> action) {
    HaltReport report = new HaltReport(view);
    Halt halt = action.get();
    report.print(halt, kind);
    Breakpoint hit = halt.breakpoint();
    view.commandsOfHit =
        hit == null || halt.kind() == Halt.Kind.OUT_OF_SCOPE ? List.of() : hit.commands();
    return halt;
  }
}
