package org.frsim.debug.monitor;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.frsim.core.isa.Disassembler;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inspector;
import org.frsim.debug.SourceFiles;
import org.frsim.debug.StackFrame;
import org.frsim.debug.StepKind;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;
import org.frsim.debug.report.StackText;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.tasks.Task;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/** What the monitor's commands share: the selected frame, and where they print. */
final class View {
  private static final int MAX_INLINED_FRAMES = 64;

  final Debugger debugger;

  /** The values that watchpoints were set on, to show their contents by type. */
  final Map<Breakpoint, Value> watched = new WeakHashMap<>();

  /** By number. */
  final SortedMap<Integer, String> displays = new TreeMap<>();

  /** Where {@code list} without an argument continues. Line 0 means at the selected frame. */
  String listFile = "";

  int listLine;

  /**
   * The commands of the breakpoint at which the board halted, or null if it has not run since they
   * were taken.
   */
  @Nullable List<String> commandsOfHit;

  private final Consumer<String> out;

  /**
   * Whether the commands come from the user at the keyboard, who may read files and run the board.
   */
  private final boolean local;

  private final Set<String> sourceWarnings = new HashSet<>();
  private String sourceFile = "";
  private List<String> sourceLines = List.of();
  private @Nullable Program sourceProgram;

  /** The number of the selected task, or 0 for whichever is running. */
  private int task;

  private int level;
  private int remembered;

  View(Debugger debugger, Consumer<String> out, boolean local) {
    this.debugger = debugger;
    this.out = out;
    this.local = local;
  }

  /** The selected board's. */
  Inspector inspector() {
    return debugger.inspector();
  }

  void say(String line) {
    out.accept(line);
  }

  /** At most {@code limit} frames of the selected task. */
  List<StackFrame> stack(int limit) {
    Task selected = task == 0 ? null : debugger.tasks().numbered(task).orElse(null);
    return selected == null || selected.frame() == null
        ? inspector().stack(limit)
        : inspector().stack(selected, limit);
  }

  /** The number of the selected task. */
  int task() {
    return task != 0 ? task : debugger.tasks().runningNumber();
  }

  /** The selected frame, for a command that runs the board to leave it. */
  StackFrame runningFrame() {
    if (task() != debugger.tasks().runningNumber()) {
      throw new DebugException("Thread " + task() + " is not the one that is running.");
    }
    return frame();
  }

  /** Selects the innermost frame of a task, or of the running one if the number is 0. */
  void selectTask(int number) {
    task = number == debugger.tasks().runningNumber() ? 0 : number;
    select(0);
  }

  StackFrame frame() {
    List<StackFrame> stack = stack(level + 1);
    return stack.get(stack.size() - 1);
  }

  /** The real frame that the selected one returns to. */
  Optional<CallFrame> caller() {
    List<StackFrame> stack = stack(level + MAX_INLINED_FRAMES);
    CallFrame own = stack.get(Math.min(level, stack.size() - 1)).activation();
    return stack.stream()
        .skip(level)
        .map(StackFrame::activation)
        .filter(frame -> frame != own)
        .findFirst();
  }

  void select(long wanted) {
    int bounded = (int) Math.min(wanted, Inspector.MAX_FRAMES);
    if (wanted < 0 || stack(bounded + 1).size() <= wanted) {
      throw new DebugException("No frame at level " + wanted + ".");
    }
    level = bounded;
    listLine = 0;
  }

  Value evaluate(String expression) {
    if (expression.isEmpty()) {
      throw new DebugException("An expression is required.");
    }
    // A client would not know that a called function has stopped at a breakpoint.
    return local
        ? debugger.execute(
            expression, frame(), halt -> new HaltReport(this).print(halt, StepKind.CONTINUE))
        : debugger.execute(expression, frame());
  }

  /** Evaluates a display. In the past it may change nothing, as that would discard the future. */
  Value evaluateDisplay(String expression) {
    return debugger.history().present() == null
        ? debugger.execute(expression, frame())
        : inspector().evaluate(expression, frame());
  }

  /** Puts a value into the history, and returns it as {@code $1 = text}. */
  String remember(Value value, char format) {
    String text = text(value, format);
    inspector().define("$" + (remembered + 1), value);
    inspector().define("$", value);
    return "$" + ++remembered + " = " + text;
  }

  /** An optional argument that counts something. */
  long count(String argument) {
    long count = argument.isEmpty() ? 1 : evaluate(argument).asLong();
    if (count < 0) {
      throw new DebugException("A count cannot be negative.");
    }
    return count;
  }

  String text(Value value, char format) {
    return ValueText.of(value, inspector().symbols(), format);
  }

  /** Empty if the file cannot be read. A warning about it is printed once. */
  List<String> source(String file) {
    Program program = debugger.selected().program();
    if (local && !(file.equals(sourceFile) && program == sourceProgram)) {
      SourceFiles.Source source = debugger.sources().read(program, file);
      if (!source.warning().isEmpty() && sourceWarnings.add(source.warning())) {
        say("warning: " + source.warning());
      }
      sourceFile = file;
      sourceProgram = program;
      sourceLines = source.lines();
    }
    return sourceLines;
  }

  /** The frame's source line or, where there is none, its instruction. */
  void showPlace(StackFrame frame) {
    if (frame.isDebuggerCall()) {
      return;
    }
    List<String> lines = frame.hasSource() ? source(frame.file()) : List.of();
    if (frame.line() >= 1 && frame.line() <= lines.size()) {
      say(frame.line() + "\t" + lines.get(frame.line() - 1));
    } else if (frame.hasSource()) {
      say(frame.line() + "\tin " + StackText.fileName(frame.file()));
    } else {
      showInstruction(frame.pc());
    }
  }

  /** Returns the next instruction's address. */
  int showInstruction(int address) {
    inspector().requireMapped(address, 2);
    Disassembler.Line line = inspector().disassemble(address);
    say(
        (line.address() == frame().pc() ? "=> " : "   ")
            + inspector().describe(line.address())
            + ":\t"
            + line.text());
    return line.address() + line.length();
  }
}
