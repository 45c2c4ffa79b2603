package org.frsim.debug.monitor;

import java.util.HexFormat;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.frsim.core.Hex;
import org.frsim.core.cpu.Cpu;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Breakpoints;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StackFrame;
import org.frsim.debug.StepKind;
import org.frsim.debug.WatchedAccess;
import org.frsim.debug.expr.Types;
import org.frsim.debug.expr.Value;
import org.frsim.debug.report.StackText;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Type;

/** The commands that move the machine, and their accounts of where it halted. */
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
    commands.add("finish fin", "", "Run until the selected frame returns.", ignored -> finish());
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
    commands.add("record", "", "Nothing: history is always kept.", ignored -> {});
    commands.add("run r", "", "Start again from the beginning, and continue.", ignored -> run());
    commands.add(
        "start", "", "Start again from the beginning, and run to main.", ignored -> start());
  }

  private void add(
      CommandTable commands, String names, String reversed, StepKind motion, String help) {
    commands.add(names, "[N]", help, count -> go(motion, count, false));
    commands.add(
        "reverse-" + names.substring(0, names.indexOf(' ')) + " " + reversed,
        "[N]",
        "The same, backwards.",
        count -> go(motion, count, true));
  }

  private void go(StepKind motion, String argument, boolean back) {
    long count = view.count(argument);
    Supplier<Halt> once = () -> back ? debugger.goBack(motion) : debugger.go(motion);
    if (motion != StepKind.CONTINUE) {
      move(motion, () -> back ? debugger.goBack(motion, count) : debugger.go(motion, count));
      return;
    }
    move(
        motion,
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
      // A scalar comes back in R4, or in R4 and R5.
      Type type = function.returnType();
      Cpu cpu = debugger.machine().cpu();
      long bits =
          type.size() > 4
              ? (long) cpu.get(4) << 32 | Integer.toUnsignedLong(cpu.get(5))
              : cpu.get(4);
      if (Types.isScalar(type)) {
        view.say(
            "Value returned is "
                + view.remember(Value.number(debugger.machine().bus(), type, bits), ' '));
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

  private void runTo(String place, Supplier<Halt> motion) {
    Breakpoints breakpoints = debugger.breakpoints();
    Breakpoint stop = breakpoints.add(place, view.frame());
    stop.makeTemporary();
    try {
      move(StepKind.CONTINUE, motion);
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

  private Halt move(StepKind motion, Supplier<Halt> action) {
    StackFrame before = view.inspector().top();
    OptionalInt frameBefore = view.inspector().unwinder().entrySp(before.activation());
    DebuggedBoard board = debugger.selected();
    Halt halt = action.get();
    view.selectTask(0);
    if (debugger.selected() != board) {
      view.say("[Switching to the board " + debugger.selected().name() + "]");
    }
    if (halt.kind() == Halt.Kind.EXITED) {
      int status = halt.stop().status();
      view.say(
          status == 0
              ? "[The firmware exited normally]"
              : "[The firmware exited with code " + status + "]");
      return halt;
    }
    StackFrame frame = view.frame();
    String heading = explain(halt);
    boolean byLine = motion == StepKind.LINE || motion == StepKind.LINE_OVER;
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
      if (frame.hasSource() && !byLine && motion != StepKind.CONTINUE && motion != StepKind.OUT) {
        view.showInstruction(frame.pc());
      }
    }
    DataCommands.showDisplays(view);
    return halt;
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
