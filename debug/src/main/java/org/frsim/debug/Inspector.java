package org.frsim.debug;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Disassembler;
import org.frsim.debug.analysis.RegisterFinder;
import org.frsim.debug.code.Annotator;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.code.CodeMemory;
import org.frsim.debug.expr.Caller;
import org.frsim.debug.expr.Expression;
import org.frsim.debug.expr.Value;
import org.frsim.debug.history.Edit;
import org.frsim.debug.stack.Backtrace;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.DebuggerCalls;
import org.frsim.debug.stack.Unwinder;
import org.frsim.debug.tasks.Task;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.SymbolFile;
import org.frsim.images.Symbols;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Variable;
import org.jspecify.annotations.Nullable;

/** Inspects a machine that is halted between two instructions, and never changes it. */
public final class Inspector {
  /** The deepest backtrace. */
  public static final int MAX_FRAMES = 10_000;

  /**
   * The name of the frame between a function that the debugger called and the code that was halted.
   */
  static final String CALL_FRAME_NAME = "<function called from frsim>";

  private final Set<String> toldProblems = new HashSet<>();
  private final Machine machine;
  private final ConvenienceVariables convenienceVariables = new ConvenienceVariables();
  private Program program;
  private DebuggerCalls calls = DebuggerCalls.NONE;

  private @Nullable Symbols symbols;
  private @Nullable Unwinder unwinder;
  private @Nullable Annotator annotator;

  /** Which of the source locations at the PC is shown. It is valid until an instruction runs. */
  private @Nullable SourceLocation shownSite;

  private long shownSiteInstructions;

  public Inspector(Machine machine, Program program) {
    this.machine = machine;
    this.program = program;
  }

  public Machine machine() {
    return machine;
  }

  /** The program's symbols, and for stripped code the names of the functions that are found. */
  public Symbols symbols() {
    if (symbols == null) {
      symbols = CodeMap.symbolsOf(program);
    }
    return symbols;
  }

  /** Damage in the debug information, each piece once. It is found only as the parts are read. */
  public List<String> takeProblems() {
    return debugInfo().problems().stream().filter(toldProblems::add).toList();
  }

  public DebugInfo debugInfo() {
    return program.debugInfo();
  }

  public Unwinder unwinder() {
    if (unwinder == null) {
      unwinder = new Unwinder(machine, symbols());
      unwinder.setDebuggerCalls(calls);
    }
    return unwinder;
  }

  /** Device registers are read with no side effect, and unmapped addresses as zeros. */
  public byte[] read(int address, int length) {
    return peek(machine.bus(), address, length);
  }

  /** How many of the bytes from the address on are mapped. */
  public int mappedLength(int address, int length) {
    int done = 0;
    while (done < length && machine.bus().windowAt(address + done) != null) {
      done++;
    }
    return done;
  }

  public void requireMapped(int address, int length) {
    int mapped = mappedLength(address, length);
    if (mapped < length) {
      throw new DebugException("Cannot access memory at address " + Hex.word(address + mapped));
    }
  }

  public Optional<Line> lineAt(int address) {
    return debugInfo().lines().at(address).filter(line -> line.line() > 0);
  }

  /** Such as {@code 0x000102e4 <main+0x12>}. */
  public String describe(int address) {
    return Hex.word(address)
        + symbols().describe(address).map(name -> " <" + name + ">").orElse("");
  }

  /** The text ends with a comment where the instruction has a known callee, register or string. */
  public Disassembler.Line disassemble(int address) {
    if (annotator == null) {
      annotator =
          new Annotator(
              CodeMemory.of(machine.bus()), symbols(), new RegisterFinder(machine)::usualName);
    }
    Disassembler.Line line =
        Disassembler.at(address & ~1, at -> machine.bus().peek(at, 2), this::describe);
    return new Disassembler.Line(line.address(), line.length(), annotator.annotate(line));
  }

  public StackFrame top() {
    return stack(1).get(0);
  }

  /** At most {@code limit} frames, innermost first, through interrupts. */
  public List<StackFrame> stack(int limit) {
    return stack(CallFrame.of(machine.cpu()), true, limit);
  }

  /** The same for any task. It is empty if the task's saved registers could not be found. */
  public List<StackFrame> stack(Task task, int limit) {
    CallFrame innermost = task.frame();
    return innermost == null ? List.of() : stack(innermost, task.running(), limit);
  }

  /** Why the last frame of a whole stack has no caller. */
  public Backtrace.End whyOutermost(StackFrame last) {
    return unwinder().backtrace(last.activation(), 2).end();
  }

  private List<StackFrame> stack(CallFrame innermost, boolean running, int limit) {
    List<StackFrame> stack = new ArrayList<>();
    for (CallFrame frame : unwinder().backtrace(innermost, Math.min(limit, MAX_FRAMES)).frames()) {
      if (frame.pc() == DebuggerCalls.RETURN_ADDRESS && calls.callerAt(frame.sp()) != null) {
        stack.add(new StackFrame(stack.size(), frame, CALL_FRAME_NAME, null, "", 0));
        continue;
      }
      SourceLocation site = running && stack.isEmpty() ? here() : siteAt(frame.site(), null);
      Scope scope = debugInfo().scopeAt(frame.site()).orElse(null);
      while (scope != null && scope.function() != site.function()) {
        scope = scope.parent();
      }
      String file = site.file();
      int number = site.line();
      while (scope != null && scope.function().kind() == Scope.Kind.INLINED) {
        Scope inlined = scope.function();
        stack.add(new StackFrame(stack.size(), frame, inlined.name(), scope, file, number));
        file = inlined.callFile();
        number = inlined.callLine();
        scope = inlined.parent();
      }
      String name =
          scope != null
              ? scope.function().name()
              : symbols().containing(frame.site()).map(Symbol::name).orElse("");
      stack.add(new StackFrame(stack.size(), frame, name, scope, file, number));
    }
    return stack.subList(0, Math.min(limit, stack.size()));
  }

  /** A frame's arguments, or its local variables with the innermost first, by name. */
  public Map<String, Value> variables(StackFrame frame, boolean arguments) {
    Map<String, Value> values = new LinkedHashMap<>();
    FrameNames names = new FrameNames(this, frame);
    for (Scope scope = frame.scope(); scope != null; scope = scope.parent()) {
      for (Variable variable : scope.variables()) {
        if (variable.isParameter() == arguments) {
          values.putIfAbsent(variable.name(), names.valueOf(variable));
        }
      }
      if (scope.kind() != Scope.Kind.BLOCK) {
        break;
      }
    }
    return values;
  }

  /** The global and file-scope variables, by name. */
  public Map<String, Value> globals(StackFrame frame) {
    FrameNames names = new FrameNames(this, frame);
    Map<String, Value> values = new TreeMap<>();
    for (Variable variable : debugInfo().globals()) {
      if (variable.file().equals(frame.file()) || !values.containsKey(variable.name())) {
        values.put(variable.name(), names.valueOf(variable));
      }
    }
    return values;
  }

  /** Evaluates a C expression, which may name variables, {@code $pc} and {@code uart0.SSR.TDRE}. */
  public Value evaluate(String expression, StackFrame frame) {
    return evaluate(expression, frame, null, Caller.REFUSING);
  }

  /** The addresses of {@code function}, {@code file:line}, {@code line} or {@code *address}. */
  public List<Integer> resolve(String place, StackFrame frame) {
    return new Places(this, frame).resolve(place).stream().map(SourceLocation::address).toList();
  }

  /** The type that the text names, or else the type of its value. */
  public Type typeOf(String text, StackFrame frame) {
    return Expression.typeNamed(text, debugInfo())
        .orElseGet(() -> evaluate(text, frame, null, Caller.TYPE_ONLY).type());
  }

  /** Sets a convenience variable, which expressions reach as {@code $name}. */
  public void define(String name, Value value) {
    convenienceVariables.set(name, value);
  }

  ConvenienceVariables convenienceVariables() {
    return convenienceVariables;
  }

  Value evaluate(
      String expression, StackFrame frame, @Nullable Consumer<Edit> editor, Caller caller) {
    return Expression.parse(expression, debugInfo())
        .evaluate(new FrameNames(this, frame), editor, caller);
  }

  BooleanSupplier condition(String source) {
    Expression expression = Expression.parse(source, debugInfo());
    if (expression.hasCalls()) {
      throw new DebugException(
          "A condition cannot call a function. Call it from the breakpoint's commands.");
    }
    return () -> expression.evaluate(new FrameNames(this, top()), null).isTrue();
  }

  /** The frames up to the one that many levels out. */
  List<StackFrame> stackTo(long levels) {
    List<StackFrame> stack = stack((int) Math.min(levels, MAX_FRAMES) + 1);
    if (stack.size() <= levels) {
      throw new DebugException("\"finish\" not meaningful in the outermost frame.");
    }
    return stack;
  }

  /** The innermost function at the address, which may be an inlined one. */
  @Nullable Scope functionAt(int address) {
    return debugInfo().scopeAt(address).map(Scope::function).orElse(null);
  }

  /** The inlined copy that the function calls at the address, or null if it runs its own code. */
  @Nullable Scope inlinedCallAt(int address, @Nullable Scope function) {
    Scope callee = functionAt(address);
    while (callee != null && callerOf(callee) != function) {
      callee = callerOf(callee);
    }
    return function == null ? null : callee;
  }

  /** The address as a line of that function, or else of the innermost function. */
  SourceLocation siteAt(int address, @Nullable Scope function) {
    Scope callee = inlinedCallAt(address, function);
    if (callee != null) {
      return new SourceLocation(address, function, callee.callFile(), callee.callLine());
    }
    Optional<Line> line = lineAt(address);
    return new SourceLocation(
        address,
        functionAt(address),
        line.map(Line::file).orElse(""),
        line.map(Line::line).orElse(0));
  }

  /** The source location of the innermost frame. */
  SourceLocation here() {
    Cpu cpu = machine.cpu();
    return shownSite != null
            && shownSite.address() == cpu.pc
            && shownSiteInstructions == cpu.instructions
        ? shownSite
        : siteAt(cpu.pc, null);
  }

  /** Chooses which of the source locations at the PC is shown. */
  void showAs(SourceLocation site) {
    shownSite = site;
    shownSiteInstructions = machine.cpu().instructions;
  }

  /** Shows the PC as a line of that function, rather than of code inlined in it. */
  void showInFunction(@Nullable Scope function) {
    showAs(siteAt(machine.cpu().pc, function));
  }

  /** The function whose own code, inlined copies included, the address lies in. */
  @Nullable Scope outermostAt(int address) {
    Scope function = functionAt(address);
    while (function != null && callerOf(function) != null) {
      function = callerOf(function);
    }
    return function;
  }

  /** Adds names to the program's own. Breakpoints stay where they are. */
  public void addSymbols(SymbolFile file) {
    setProgram(program.withSymbols(List.of(file)));
  }

  void setProgram(Program program) {
    this.program = program;
    symbols = null;

    shownSite = null;
    forgetCode();
  }

  void unwindThrough(DebuggerCalls log) {
    calls = log;
  }

  void forgetCode() {
    unwinder = null;
    annotator = null;
  }

  /** The function that an inlined copy lies in; null for a function with code of its own. */
  static @Nullable Scope callerOf(Scope function) {
    Scope parent = function.parent();
    return function.kind() == Scope.Kind.INLINED && parent != null ? parent.function() : null;
  }

  static byte[] peek(Bus bus, int address, int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) bus.peek(address + i, 1);
    }
    return bytes;
  }
}
