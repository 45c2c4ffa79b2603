package org.frsim.debug;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.frsim.core.Machine;
import org.frsim.core.isa.Reg;
import org.frsim.debug.expr.Value;
import org.frsim.debug.history.BoardStop;
import org.frsim.debug.history.CpuContext;
import org.frsim.debug.history.Edit;
import org.frsim.debug.history.History;
import org.frsim.debug.history.Moment;
import org.frsim.debug.tasks.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Runs the boards of an emulation forwards and backwards under control. One of them is selected:
 * steps, expressions and new breakpoints apply to it. A halt on another board selects that one.
 *
 * <p>It belongs to the emulation's thread; others reach it through {@link #inbox} and {@link
 * #interrupt}. Board time passes only inside {@link #go} and {@link #goBack}.
 */
public final class Debugger {
  /**
   * The moment at which a reverse step began, if that was later than the end of the instruction
   * that it undid, as after a sleep. Stepping forwards over that instruction returns to this
   * moment.
   */
  record StepBackOrigin(long instructions, Moment moment) {}

  /** By how many instructions an event's time may lag behind the instruction that caused it. */
  private static final int MAX_REPORT_DELAY = 3;

  private static final Duration DEFAULT_CALL_TIMEOUT = Duration.ofSeconds(5);

  private final RunControl control;
  private final List<DebuggedBoard> boards = new ArrayList<>();
  private final Inbox inbox;
  private final StepLog steps = new StepLog();
  private final SourceFiles sources = new SourceFiles();
  private final List<Runnable> futureListeners = new ArrayList<>();
  private DebuggedBoard selected;
  private boolean selectionFixed;
  private int lastBreakpointId;
  private volatile boolean interrupted;
  private BooleanSupplier cancelled = () -> false;
  private boolean intoInterrupts;
  private boolean running;
  private Halt lastHalt;
  private @Nullable Duration callTimeout = DEFAULT_CALL_TIMEOUT;
  private CpuContext registersAtReturn;

  @Nullable StepBackOrigin stepBackOrigin;

  public Debugger(RunControl control) {
    this.control = control;
    for (RunControl.Target target : control.targets()) {
      boards.add(new DebuggedBoard(boards.size(), target, () -> ++lastBreakpointId));
    }
    selected = boards.get(0);
    inbox = new Inbox(control);
    registersAtReturn = CpuContext.of(machine().cpu());
    lastHalt = Halt.of(Halt.Kind.ARRIVED, machine());
  }

  public List<DebuggedBoard> boards() {
    return Collections.unmodifiableList(boards);
  }

  public DebuggedBoard selected() {
    return selected;
  }

  /** Selects the board with this name, in any letter case. */
  public void select(String name) {
    requireHalted();
    DebuggedBoard board =
        boards.stream()
            .filter(each -> each.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new DebugException(
                        "No board named "
                            + name
                            + ". The boards are: "
                            + boards.stream()
                                .map(DebuggedBoard::name)
                                .collect(Collectors.joining(", "))
                            + "."));
    if (board != selected) {
      if (selectionFixed) {
        throw new DebugException("This client debugs only the board " + selected.name() + ".");
      }
      selected = board;
      forgetHalt();
    }
  }

  /** For a client that knows of only one board. Another's failure is then reported on this one. */
  public void fixSelection() {
    selectionFixed = true;
  }

  /** The selected board's machine. Like the next four, it changes with the selection. */
  public Machine machine() {
    return selected.machine();
  }

  public History history() {
    return selected.history();
  }

  public Inspector inspector() {
    return selected.inspector();
  }

  public Breakpoints breakpoints() {
    return selected.breakpoints();
  }

  public Tasks tasks() {
    return selected.tasks();
  }

  /** The breakpoints and watchpoints of all boards, in the order of their numbers. */
  public List<Breakpoint> allBreakpoints() {
    return boards.stream()
        .flatMap(board -> board.breakpoints().all().stream())
        .sorted(Comparator.comparingInt(Breakpoint::id))
        .toList();
  }

  /** The board that a breakpoint is set on. */
  public DebuggedBoard boardOf(Breakpoint breakpoint) {
    return boards.stream()
        .filter(board -> board.breakpoints().contains(breakpoint))
        .findFirst()
        .orElse(selected);
  }

  public Inbox inbox() {
    return inbox;
  }

  public SourceFiles sources() {
    return sources;
  }

  /**
   * The listener runs when the history after the current moment is discarded, as by an edit in the
   * past.
   */
  public void onFutureDropped(Runnable listener) {
    futureListeners.add(listener);
  }

  public Halt lastHalt() {
    return lastHalt;
  }

  /** Whether the boards are running. Only a task from the inbox can see true. */
  public boolean isRunning() {
    return running;
  }

  /** By default a handler that interrupts a step runs unseen, unless it hits a breakpoint. */
  public void setStepIntoInterrupts(boolean on) {
    intoInterrupts = on;
  }

  public boolean stepsIntoInterrupts() {
    return intoInterrupts;
  }

  /**
   * Halts the step or run under way, or the next if {@link #clearInterrupt} is not called first.
   */
  public void interrupt() {
    interrupted = true;
    control.pause();
  }

  public void clearInterrupt() {
    interrupted = false;
  }

  /**
   * While this is true, every step or run halts at the next pause. It is for ending the program.
   */
  public void cancelWhen(BooleanSupplier condition) {
    cancelled = condition;
  }

  public boolean isCancelled() {
    return cancelled.getAsBoolean();
  }

  public Halt go(StepKind kind) {
    return go(kind, 1);
  }

  /** For {@link StepKind#OUT}, the count is the number of frames to leave. */
  public Halt go(StepKind kind, long count) {
    requireHalted();
    if (kind == StepKind.CONTINUE) {
      steps.clear();
    } else {
      steps.add(selected);
    }
    return move(() -> new Forwards(this).go(kind, count));
  }

  /** Continues, but halts at once if there is a breakpoint at the PC: for the start of a run. */
  public Halt begin() {
    steps.clear();
    return move(() -> new Forwards(this).begin());
  }

  public Halt goBack(StepKind kind) {
    return goBack(kind, 1);
  }

  public Halt goBack(StepKind kind, long count) {
    steps.clear();
    return move(() -> new Backwards(this).go(kind, count));
  }

  /**
   * Goes back to exactly where the last step began, whatever its kind, and past any breakpoint. If
   * the boards did not come here by a step, it makes a reverse step of the given kind.
   */
  public Halt undoStep(StepKind otherwise) {
    requireHalted();
    StepLog.Start start = steps.takeLast();
    if (start == null) {
      return goBack(otherwise);
    }
    selected = start.board();
    return seekTo(
        () -> {
          history().seek(start.moment());
          inspector().showAs(start.site());
        });
  }

  /**
   * Goes to the first instruction boundary at or after a tick of the selected board, or as near as
   * history reaches. Breakpoints do not stop it.
   */
  public Halt goToTick(long tick) {
    steps.clear();
    return seekTo(() -> history().seekTick(tick));
  }

  /**
   * Goes to just before the instruction at an address that was running at a tick, or had just run.
   * If there was none, it goes to the tick.
   */
  public Halt goToInstruction(long tick, int address) {
    steps.clear();
    return seekTo(
        () -> {
          history().seekTick(tick);
          long count = machine().cpu().instructions;
          long earliest = Math.max(history().beginning().instructions(), count - MAX_REPORT_DELAY);
          while (machine().cpu().pc != address && count > earliest) {
            history().seekInstruction(--count);
          }
          if (machine().cpu().pc != address) {
            history().seekTick(tick);
          }
        });
  }

  /** Changes memory or a register, or resets. In the past, that discards the history after it. */
  public void edit(Edit edit) {
    armBreakpoints(false);
    // The log tells past from future by the number of inputs, to which the edit is about to add.
    selected.calls().forgetFuture();
    history().edit(edit);
    forgetFuture();
    forgetHalt();
    armBreakpoints(running);
  }

  /**
   * Evaluates a C expression in a frame. It may assign and call functions, which run past
   * breakpoints. A call that fails or times out is undone.
   */
  public Value execute(String expression, StackFrame frame) {
    return inspector().evaluate(expression, frame, this::edit, new FunctionCaller(this, null));
  }

  /**
   * The same, but a breakpoint stops a called function. The listener is then given the halt, and
   * the evaluation ends with an error. The registers are restored when the function returns.
   */
  public Value execute(String expression, StackFrame frame, Consumer<Halt> onBreakpoint) {
    return inspector()
        .evaluate(expression, frame, this::edit, new FunctionCaller(this, onBreakpoint));
  }

  /** How much board time a called function may take. Empty if there is no limit. */
  public Optional<Duration> callTimeout() {
    return Optional.ofNullable(callTimeout);
  }

  public void setCallTimeout(@Nullable Duration limit) {
    callTimeout = limit;
  }

  /** The registers at the end of the last step or run, before those of a call were restored. */
  public CpuContext registersAtReturn() {
    return registersAtReturn;
  }

  /** Sets the PC to a place, without running. */
  public void moveTo(SourceLocation site) {
    requireAlive();
    inspector().requireMapped(site.address(), 2);
    edit(Edit.context(CpuContext.of(machine().cpu()).with(Reg.PC, site.address())));
    inspector().showAs(site);
  }

  /** Makes a frame of the running task return at once, with a value unless that is null. */
  public void forceReturn(StackFrame frame, @Nullable Value value) {
    requireAlive();
    edit(Edit.context(ForcedReturn.from(inspector(), frame, value)));
    finishReturnedCall();
  }

  /** Discards the whole history. Call it after replacing a board's state. */
  public void restartHistory() {
    history().restart();
    boards.forEach(board -> board.tasks().restart());
    boards.forEach(board -> board.calls().clear());
    forgetFuture();
    forgetHalt();
  }

  /** Restarts the firmware from the earliest moment that is kept. */
  public void startOver() {
    requireHalted();
    CallLog.Call atBeginning = selected.calls().firstAt(history().beginning().tick());
    if (atBeginning != null) {
      history().discardAfter(atBeginning.start);
    } else {
      history().startOver();
    }
    forgetFuture();
    forgetHalt();
  }

  /** Throws if the boards are running. */
  public void requireHalted() {
    if (running) {
      throw new DebugException("The board is running.");
    }
  }

  /** Throws unless the board is halted and its firmware has not exited. */
  void requireAlive() {
    requireHalted();
    if (machine().hasExited()) {
      throw new DebugException("The firmware has exited. Go back or reset first.");
    }
  }

  boolean shouldHalt() {
    return interrupted || isCancelled();
  }

  /**
   * Runs all boards until one stops, or the selected one reaches the tick or the instruction count.
   */
  BoardStop run(long untilTick, long untilInstructions) {
    return control.run(selected.index(), untilTick, untilInstructions);
  }

  Halt runCall(long deadline, boolean atBreakpoints) {
    if (!atBreakpoints) {
      // A client may have asked for a pause while the boards were halted already.
      clearInterrupt();
    }
    return move(() -> new Forwards(this).runCall(deadline, atBreakpoints));
  }

  /**
   * Returns false if the history no longer reaches the call's start; it then only restores the
   * registers.
   */
  boolean undoCall(DebuggedBoard board, CallLog.Call call) {
    selected = board;
    if (call.start.tick() < history().beginning().tick()) {
      restoreRegisters(call);
      return false;
    }
    history().discardAfter(call.start);
    forgetFuture();
    forgetHalt();
    inspector().showAs(call.site);
    selected.noteHalt();
    return true;
  }

  /** Sets a copy, as a front end notices a change of the boards by a new object. */
  void restoreLastHalt(Halt halt) {
    lastHalt = new Halt(halt.kind(), halt.stop(), halt.breakpoint(), halt.access(), halt.note());
  }

  void armBreakpoints(boolean on) {
    for (DebuggedBoard board : boards) {
      board.breakpoints().arm(on);
    }
  }

  /** Ends the current step or run with a board's halt, and selects the board if that is allowed. */
  Halt haltOn(DebuggedBoard board, Halt halt) {
    if (board == selected || !selectionFixed) {
      selected = board;
      return halt;
    }
    return halt.kind() == Halt.Kind.LIMIT ? halt : halt.ofOtherBoard(board.name(), machine());
  }

  private void finishReturnedCall() {
    registersAtReturn = CpuContext.of(machine().cpu());
    CallLog.Call call = selected.calls().returning();
    if (call != null) {
      restoreRegisters(call);
    }
  }

  private void restoreRegisters(CallLog.Call call) {
    edit(Edit.context(call.context));
    selected.calls().finish(call);
    inspector().showAs(call.site);
    selected.noteHalt();
  }

  private void forgetFuture() {
    steps.clear();
    boards.forEach(board -> board.tasks().forgetFuture());
    boards.forEach(board -> board.calls().forgetFuture());
    futureListeners.forEach(Runnable::run);
  }

  private void forgetHalt() {
    stepBackOrigin = null;
    boards.forEach(board -> board.inspector().forgetCode());
    lastHalt = Halt.of(Halt.Kind.ARRIVED, machine());
  }

  private Halt seekTo(Runnable seek) {
    return move(
        () -> {
          armBreakpoints(false);
          stepBackOrigin = null;
          seek.run();
          return Halt.of(Halt.Kind.ARRIVED, machine());
        });
  }

  private Halt move(Supplier<Halt> action) {
    requireHalted();
    DebuggedBoard moved = selected;
    running = true;
    try {
      lastHalt = action.get();
    } finally {
      running = false;
      interrupted = false;
      moved.breakpoints().clearGoal();
      settleAfterHalt(moved);
    }
    Breakpoint hit = lastHalt.breakpoint();
    if (hit != null) {
      breakpoints().showAs(hit);
      if (hit.isTemporary() || lastHalt.kind() == Halt.Kind.OUT_OF_SCOPE) {
        breakpoints().remove(hit);
      }
    }
    Halt halt = lastHalt;
    finishReturnedCall();
    lastHalt = halt;
    return halt;
  }

  private void settleAfterHalt(DebuggedBoard moved) {
    for (DebuggedBoard board : boards) {
      if (board != selected) {
        board.deferHit();
      }
    }
    armBreakpoints(false);
    if (selected != moved) {
      // The board that was being stepped ran first, so it may have passed the moment of this halt.
      stepBackOrigin = null;
      history().seek(history().now());
    }
    history().settle();
    selected.noteHalt();
    boards.forEach(board -> board.inspector().forgetCode());
  }
}
