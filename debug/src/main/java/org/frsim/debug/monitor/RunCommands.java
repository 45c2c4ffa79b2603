package org.frsim.debug.monitor;

import java.util.HexFormat;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.frsim.core.Hex;
import org.frsim.core.cpu.Cpu;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.Motion;
import org.frsim.debug.StackFrame;
import org.frsim.debug.WatchedAccess;
import org.frsim.debug.expr.Types;
import org.frsim.debug.expr.Value;
import org.frsim.debug.report.StackText;
import org.frsim.images.dwarf.Scope;
import org.frsim.images.dwarf.Type;

/** The commands that move the machine, and their accounts of where it halted. */
final class RunCommands {
  private final View view;
  private final Debugger debugger;

  RunCommands(View view) {
    this.view = view;
    this.debugger = view.debugger;
  }

  void addTo(CommandTable commands) {
    add(commands, "continue c", "rc", Motion.CONTINUE, "Run to a breakpoint or watchpoint.");
    add(commands, "step s", "rs", Motion.LINE, "Run to the next line, into calls.");
    add(commands, "next n", "rn", Motion.LINE_OVER, "Run to the next line, over calls.");
    add(commands, "stepi si", "rsi", Motion.INSTRUCTION, "Run one instruction.");
    add(commands, "nexti ni", "rni", Motion.INSTRUCTION_OVER, "Run one instruction, over calls.");
    commands.add("finish fin", "", "Run until the selected frame returns.", ignored -> finish());
    commands.add(
        "reverse-finish",
        "",
        "Go back to the call of the selected frame.",
        ignored -> move(Motion.OUT, () -> debugger.goBack(Motion.OUT, view.frame().level() + 1L)));
    commands.add(
        "until u advance",
        "[PLACE]",
        "Run to a place, or to a later line: out of a loop.",
        place -> {
          if (place.isEmpty()) {
            move(Motion.LINE_OVER, this::leaveLoop);
          } else {
            runTo(place, () -> debugger.go(Motion.CONTINUE));
          }
        });
    commands.add("record", "", "Nothing: history is always kept.", ignored -> {});
    commands.add("run r", "", "Start again from the beginning, and continue.", ignored -> run());
    commands.add(
        "start", "", "Start again from the beginning, and run to main.", ignored -> start());
  }

  private void add(
      CommandTable commands, String names, String reversed, Motion motion, String help) {
    commands.add(names, "[N]", help, count -> go(motion, count, false));
    commands.add(
        "reverse-" + names.substring(0, names.indexOf(' ')) + " " + reversed,
        "[N]",
        "The same, backwards.",
        count -> go(motion, count, true));
  }

  private void go(Motion motion, String argument, boolean back) {
    long count = view.count(argument);
    Supplier<Halt> once = () -> back ? debugger.goBack(motion) : debugger.go(motion);
    if (motion != Motion.CONTINUE) {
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
    StackFrame frame = view.frame();
    Scope function = frame.functionScope();
    Halt halt = move(Motion.OUT, () -> debugger.go(Motion.OUT, frame.level() + 1L));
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
    StackFrame start = view.inspector.top();
    OptionalInt activation = view.inspector.unwinder().entrySp(start.activation());
    while (true) {
      Halt halt = debugger.go(Motion.LINE_OVER);
      StackFrame now = view.inspector.top();
      if (halt.kind() != Halt.Kind.ARRIVED
          || !now.hasSource()
          || now.line() > start.line()
          || now.functionScope() != start.functionScope()
          || !activation.equals(view.inspector.unwinder().entrySp(now.activation()))) {
        return halt;
      }
    }
  }

  private void runTo(String place, Supplier<Halt> motion) {
    Breakpoint stop = debugger.breakpoints().add(place, view.frame());
    stop.makeTemporary();
    try {
      move(Motion.CONTINUE, motion);
    } finally {
      debugger.breakpoints().remove(stop);
    }
  }

  private void run() {
    rewind();
    move(Motion.CONTINUE, debugger::begin);
  }

  private void start() {
    rewind();
    runTo("main", debugger::begin);
  }

  private void rewind() {
    if (debugger.timeline().now().tick() != debugger.timeline().beginning().tick()) {
      debugger.startOver();
    }
  }

  private Halt move(Motion motion, Supplier<Halt> action) {
    StackFrame before = view.inspector.top();
    OptionalInt frameBefore = view.inspector.unwinder().entrySp(before.activation());
    Halt halt = action.get();
    view.select(0);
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
    boolean byLine = motion == Motion.LINE || motion == Motion.LINE_OVER;
    if (halt.kind() != Halt.Kind.ARRIVED
        || !frame.function().equals(before.function())
        || !frameBefore.equals(view.inspector.unwinder().entrySp(frame.activation()))) {
      boolean atLine =
          view.inspector
              .lineAt(frame.pc())
              .filter(line -> line.address() == frame.pc())
              .isPresent();
      view.say(
          heading
              + (atLine ? "" : Hex.word(frame.pc()) + " in ")
              + StackText.call(view.inspector, frame));
    }
    if (view.inspector.mappedLength(frame.pc(), 2) == 2) {
      view.showPlace(frame);
      if (frame.hasSource() && !byLine && motion != Motion.CONTINUE && motion != Motion.OUT) {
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
            + (access.byDma() ? "DMA" : view.inspector.describe(access.pc()))
            + ": 0x"
            + HexFormat.of().toHexDigits(access.value(), 2 * access.size())
            + " at "
            + Hex.word(access.address()));
  }
}
