package org.frsim.debug;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.Transfers;
import org.frsim.debug.history.BoardStop;
import org.frsim.debug.stack.CallFrame;
import org.frsim.images.Symbol;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Scope;
import org.jspecify.annotations.Nullable;

/**
 * One step or run forwards. Its methods return null if all went as planned, and else why it halted.
 */
final class Forwards implements Probes.Tracer {

  private static final List<String> LONGJMP_NAMES = List.of("longjmp", "_longjmp");

  private final Debugger debugger;
  private final DebuggedBoard board;
  private final Machine machine;
  private final Cpu cpu;
  private final Breakpoints breakpoints;
  private final Inspector inspector;
  private final Probes.@Nullable Tracer outerTracer;
  private final List<Symbol> longjmps;

  // What the last single step did.
  private @Nullable Instruction executed;
  private int executedAt;
  private boolean trapped;
  private boolean preempted;
  private int spBefore;

  // These differ only for a function that the debugger calls.
  private long untilTick = Long.MAX_VALUE;
  private boolean servesInbox = true;

  Forwards(Debugger debugger) {
    this.debugger = debugger;
    board = debugger.selected();
    machine = debugger.machine();
    cpu = machine.cpu();
    breakpoints = debugger.breakpoints();
    inspector = debugger.inspector();
    outerTracer = machine.probes().tracer();
    longjmps =
        LONGJMP_NAMES.stream()
            .flatMap(name -> inspector.symbols().named(name).stream())
            .filter(symbol -> symbol.size() > 0)
            .toList();
  }

  Halt go(StepKind kind, long count) {
    debugger.armBreakpoints(true);
    passOtherBoardsHalts();
    Halt halt = kind == StepKind.OUT ? leave(count) : null;
    for (long done = 0; kind != StepKind.OUT && halt == null && done < count; done++) {
      halt =
          switch (kind) {
            case CONTINUE -> resume();
            case INSTRUCTION -> orBreakpointHit(stepInstruction());
            case INSTRUCTION_OVER -> orBreakpointHit(stepOver());
            default -> stepLine(kind.isOverCalls());
          };
    }
    if (debugger.selected() == board) {
      skipRecordedCalls();
    }
    return halt != null ? halt : Halt.of(Halt.Kind.ARRIVED, machine);
  }

  /**
   * Runs a function that the debugger has just entered, until it returns or the deadline passes.
   */
  Halt runCall(long deadline, boolean atBreakpoints) {
    untilTick = deadline;
    // A client's next request must not be answered from the middle of the call that it asked for.
    servesInbox = atBreakpoints;
    debugger.armBreakpoints(atBreakpoints);
    passOtherBoardsHalts();
    machine.probes().rearmBreakpoint();
    return Objects.requireNonNull(run(Long.MAX_VALUE, () -> false));
  }

  Halt begin() {
    Halt hit = debugger.shouldHalt() ? null : orBreakpointHit(null);
    return hit != null ? hit : go(StepKind.CONTINUE, 1);
  }

  @Override
  public void executed(int pc, Instruction instruction) {
    executed = instruction;
    executedAt = pc;
    if (outerTracer != null) {
      outerTracer.executed(pc, instruction);
    }
  }

  @Override
  public void enteredHandler(int vector, int returnAddress) {
    if (machine.isCpuRunning()) {
      trapped = true;
    } else {
      preempted = true;
      executedAt = returnAddress;
      machine.stop(Stop.Reason.BREAKPOINT, "");
    }
    if (outerTracer != null) {
      outerTracer.enteredHandler(vector, returnAddress);
    }
  }

  private void passOtherBoardsHalts() {
    for (DebuggedBoard other : debugger.boards()) {
      if (other != board) {
        other.passLastHalt();
      }
    }
  }

  /**
   * In the past, passes the calls that the debugger once made here: they are not part of a step.
   */
  private void skipRecordedCalls() {
    for (CallLog.Call call = board.calls().next();
        call != null && call.end != null && !call.visited;
        call = board.calls().next()) {
      debugger.armBreakpoints(false);
      board.history().seekBeforeNextEdit(call.end);
      debugger.armBreakpoints(true);
      inspector.showAs(call.site);
    }
  }

  private @Nullable Halt orBreakpointHit(@Nullable Halt halt) {
    return halt != null ? halt : breakpoints.count(breakpoints.hitHere());
  }

  private @Nullable Halt resume() {
    machine.probes().passBreakpoint();
    return run(Long.MAX_VALUE, () -> false);
  }

  /** Runs until a call or handler returns, or a longjmp lands in or beyond the frame at that SP. */
  private @Nullable Halt runTo(int address, int sp) {
    Instruction stepped = executed;
    Halt halt = null;
    while (halt == null && !(cpu.pc == address && cpu.get(Reg.SP) == sp)) {
      if (longjmps.stream().anyMatch(function -> function.contains(cpu.pc))) {
        halt = followLongjmp(sp);
      } else {
        breakpoints.setGoal(address, sp, longjmps.stream().map(Symbol::address).toList());
        halt = run(Long.MAX_VALUE, () -> breakpoints.isAtGoal() || breakpoints.isAtExtraStop());
        breakpoints.clearGoal();
      }
    }
    executed = stepped;
    return halt;
  }

  private @Nullable Halt followLongjmp(int sp) {
    Halt halt = null;
    while (halt == null && longjmps.stream().anyMatch(function -> function.contains(cpu.pc))) {
      halt = orBreakpointHit(stepInstruction());
    }
    machine.probes().passBreakpoint();
    return halt == null && Integer.compareUnsigned(cpu.get(Reg.SP), sp) >= 0
        ? Halt.of(Halt.Kind.JUMPED_OUT, machine)
        : halt;
  }

  private @Nullable Halt run(long untilInstructions, BooleanSupplier arrived) {
    while (!debugger.shouldHalt()) {
      BoardStop result = debugger.run(untilTick, untilInstructions);
      DebuggedBoard stopped = debugger.boards().get(result.board());
      Stop stop = result.stop();
      Halt halt =
          switch (stop.reason()) {
            case PAUSED, WAITING -> {
              if (servesInbox) {
                debugger.inbox().drain();
              }
              yield null;
            }
            case BREAKPOINT -> stopped.breakpoints().count(stopped.takeHit());
            case TIME_LIMIT, INSTRUCTION_LIMIT ->
                stopped == board && cpu.instructions >= untilInstructions
                    ? null
                    : Halt.of(Halt.Kind.LIMIT, stop);
            case EXITED -> Halt.of(Halt.Kind.EXITED, stop);
            case CRASHED, RULE_BROKEN, STUCK -> Halt.of(Halt.Kind.FAILED, stop);
          };
      if (halt != null) {
        return debugger.haltOn(stopped, halt);
      } else if (stopped.calls().returning() != null) {
        return debugger.haltOn(stopped, Halt.of(Halt.Kind.ARRIVED, stopped.machine()));
      } else if (stopped == board && hasArrived(stop, arrived)) {
        return null;
      }
    }
    return Halt.of(Halt.Kind.INTERRUPTED, machine);
  }

  private static boolean hasArrived(Stop stop, BooleanSupplier atGoal) {
    return switch (stop.reason()) {
      case TIME_LIMIT, INSTRUCTION_LIMIT -> true;
      case BREAKPOINT -> atGoal.getAsBoolean();
      default -> false;
    };
  }

  /** Runs the instruction at the PC, and before it any handlers that get in the way. */
  private @Nullable Halt stepInstruction() {
    while (true) {
      executed = null;
      trapped = false;
      preempted = false;
      spBefore = cpu.get(Reg.SP);
      machine.probes().passBreakpoint();
      machine.probes().setTracer(this);
      Halt halt;
      try {
        halt = run(cpu.instructions + 1, () -> preempted);
      } finally {
        machine.probes().setTracer(outerTracer);
      }
      if (halt == null && preempted && !debugger.stepsIntoInterrupts()) {
        halt = runTo(executedAt, spBefore);
      } else if (halt == null) {
        skipRecordedCalls();
        returnToStepBackOrigin();
        return null;
      }
      if (halt != null) {
        return halt;
      }
    }
  }

  private void returnToStepBackOrigin() {
    Debugger.StepBackOrigin origin = debugger.stepBackOrigin;
    if (origin != null && !preempted && origin.instructions() == cpu.instructions) {
      debugger.armBreakpoints(false);
      debugger.history().seek(origin.moment());
      debugger.armBreakpoints(true);
      debugger.stepBackOrigin = null;
    }
  }

  private @Nullable Halt stepOver() {
    return stepWithDelaySlot(false, false);
  }

  /**
   * Steps an instruction. A call takes its delay slot along, as does any branch when going by
   * lines, and runs to its return unless it may be entered and leads to source lines.
   */
  private @Nullable Halt stepWithDelaySlot(boolean mayEnter, boolean byLine) {
    Halt halt = stepInstruction();
    Instruction in = executed;
    if (halt != null || in == null) {
      return halt;
    }
    boolean call = Transfers.isCall(in);
    boolean trap = trapped && in.operation.isException();
    int returnAddress = Transfers.returnAddress(in, executedAt);
    int trapSp = spBefore;
    if (cpu.inDelaySlot && (call || byLine)) {
      halt = orBreakpointHit(null);
      halt = halt != null ? halt : stepInstruction();
    }
    executed = in;
    if (halt != null || !(call || trap)) {
      return halt;
    }
    if (mayEnter && inspector.lineAt(cpu.pc).isPresent()) {
      executed = null;
      return null;
    }
    return runTo(returnAddress, trap ? trapSp : cpu.get(Reg.SP));
  }

  private @Nullable Halt stepLine(boolean over) {
    SourceLocation start = inspector.here();
    if (!start.hasSource()) {
      return inspector.stack(2).size() > 1 ? leave(1) : orBreakpointHit(stepOver());
    }
    // The next line, or the first of an inlined callee, may begin at this same address.
    Scope callee = inspector.inlinedCallAt(cpu.pc, start.function());
    if (!inspector.siteAt(cpu.pc, start.function()).isOnLineOf(start)) {
      inspector.showInFunction(start.function());
    } else if (!over && callee != null) {
      inspector.showInFunction(callee);
    } else {
      return leaveLine(start, over);
    }
    return null;
  }

  private @Nullable Halt leaveLine(SourceLocation start, boolean over) {
    SourceLocation current = start;
    Scope function = start.function();
    while (true) {
      Halt halt = orBreakpointHit(stepWithDelaySlot(!over, true));
      Line line = inspector.lineAt(cpu.pc).orElse(null);
      if (halt != null || line == null) {
        return halt;
      }
      if (executed == null) {
        return skipPrologue();
      }
      boolean returned = Transfers.isReturn(executed);
      if (returned) {
        function = inspector.functionAt(cpu.pc);
      }
      SourceLocation call = inlinedCallStartingHere(function);
      if (call != null && !call.isOnLineOf(current)) {
        inspector.showAs(call);
        return null;
      }
      if (over && inspector.inlinedCallAt(cpu.pc, function) != null) {
        continue;
      }
      SourceLocation site = inspector.siteAt(cpu.pc, null);
      if (line.address() != cpu.pc) {
        current = site;
      } else if (line.statement() && (returned || !site.isOnLineOf(current))) {
        inspector.showAs(site);
        return null;
      }
    }
  }

  /** A call by the function or, once that has ended, by one that it was inlined in. */
  private @Nullable SourceLocation inlinedCallStartingHere(@Nullable Scope function) {
    for (Scope caller = function; caller != null; caller = Inspector.callerOf(caller)) {
      Scope callee = inspector.inlinedCallAt(cpu.pc, caller);
      if (callee != null) {
        return callee.entry() == cpu.pc && callee != function
            ? inspector.siteAt(cpu.pc, caller)
            : null;
      }
    }
    return null;
  }

  private @Nullable Halt skipPrologue() {
    Scope function = inspector.outermostAt(cpu.pc);
    int body =
        function != null && function.entry() == cpu.pc
            ? inspector.debugInfo().afterPrologue(function)
            : cpu.pc;
    SourceLocation first = inspector.siteAt(cpu.pc, null);
    Halt halt = null;
    // Optimised code may branch round the address that follows its prologue.
    while (halt == null && cpu.pc != body && inspector.siteAt(cpu.pc, null).isOnLineOf(first)) {
      halt = orBreakpointHit(stepWithDelaySlot(false, true));
    }
    inspector.showInFunction(function);
    return halt;
  }

  private @Nullable Halt leave(long frames) {
    List<StackFrame> stack = inspector.stackTo(frames);
    StackFrame target = stack.get(stack.size() - 1);
    Scope left = stack.get(Math.max(0, stack.size() - 2)).functionScope();
    CallFrame activation = target.activation();
    Halt halt = null;
    if (activation != stack.get(0).activation()) {
      machine.probes().passBreakpoint();
      halt = orBreakpointHit(runTo(activation.pc(), activation.sp()));
    }
    while (halt == null
        && left != null
        && inspector.inlinedCallAt(cpu.pc, target.functionScope()) == left) {
      halt = orBreakpointHit(stepWithDelaySlot(false, true));
    }
    if (halt == null) {
      inspector.showInFunction(target.functionScope());
    }
    return halt;
  }
}
