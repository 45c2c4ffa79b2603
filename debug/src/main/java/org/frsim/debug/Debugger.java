package org.frsim.debug;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.debug.expr.Value;
import org.frsim.debug.history.Edit;
import org.frsim.debug.history.HistoryBudget;
import org.frsim.debug.history.Moment;
import org.frsim.debug.history.Timeline;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/**
 * Runs one machine forwards and backwards under control. It belongs to the board's thread; others
 * reach it through {@link #inbox} and {@link #interrupt}. Board time passes only inside {@link #go}
 * and {@link #goBack}.
 */
public final class Debugger {
  /** Moves board time on as {@link Machine#run} does, perhaps paced and within limits. */
  @FunctionalInterface
  public interface Runner {
    Stop run(long untilTick, long untilInstructions);
  }

  private final Timeline timeline;
  private final Machine machine;
  private final Inspector inspector;
  private final Breakpoints breakpoints;
  private final Inbox inbox;
  private final Runner runner;
  private volatile boolean interrupted;
  private BooleanSupplier cancelled = () -> false;
  private boolean intoInterrupts;
  private boolean running;
  private Halt lastHalt;

  /**
   * Where stepping back began, if that was later than the end of the instruction that it undid.
   * Stepping forwards over that instruction again leads exactly there.
   */
  @Nullable Shortfall shortfall;

  record Shortfall(long instructions, Moment moment) {}

  public Debugger(Timeline timeline, Program program, Runner runner) {
    this.timeline = timeline;
    this.machine = timeline.machine();
    this.runner = runner;
    inspector = new Inspector(machine, program);
    breakpoints = new Breakpoints(inspector);
    inbox = new Inbox(machine);
    lastHalt = Halt.of(Halt.Kind.ARRIVED, machine);
  }

  /** Starts the machine's history now, and runs it at full speed with no limits. */
  public static Debugger of(Machine machine, Program program) {
    return new Debugger(Timeline.start(machine, HistoryBudget.DEBUGGING), program, machine::run);
  }

  public Machine machine() {
    return machine;
  }

  public Timeline timeline() {
    return timeline;
  }

  public Inspector inspector() {
    return inspector;
  }

  public Breakpoints breakpoints() {
    return breakpoints;
  }

  public Inbox inbox() {
    return inbox;
  }

  public Halt lastHalt() {
    return lastHalt;
  }

  /** True for a task of the inbox that is done in the middle of a motion. */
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

  /** Halts the motion under way, or the next if {@link #clearInterrupt} is not called first. */
  public void interrupt() {
    interrupted = true;
    machine.pause();
  }

  public void clearInterrupt() {
    interrupted = false;
  }

  /** While this is true, every motion halts at the machine's next pause: for ending the program. */
  public void cancelWhen(BooleanSupplier condition) {
    cancelled = condition;
  }

  public boolean isCancelled() {
    return cancelled.getAsBoolean();
  }

  public Halt go(Motion motion) {
    return go(motion, 1);
  }

  /** For {@link Motion#OUT}, the count is the number of frames to leave. */
  public Halt go(Motion motion, long count) {
    return move(() -> new Forwards(this, runner).go(motion, count));
  }

  /** Continues, but halts at once if there is a breakpoint at the PC: for the start of a run. */
  public Halt begin() {
    return move(() -> new Forwards(this, runner).begin());
  }

  public Halt goBack(Motion motion) {
    return goBack(motion, 1);
  }

  public Halt goBack(Motion motion, long count) {
    return move(() -> new Backwards(this).go(motion, count));
  }

  /**
   * Changes memory or a register, or resets. In the past, that gives up the future that had been.
   */
  public void edit(Edit edit) {
    breakpoints.arm(false);
    timeline.edit(edit);
    forgetHalt();
    breakpoints.arm(running);
  }

  /** Evaluates a C expression in a frame, where {@code =} may change the machine. */
  public Value execute(String expression, StackFrame frame) {
    return inspector.evaluate(expression, frame, this::edit);
  }

  /** Forgets the past and the future: for when the machine has been given another state. */
  public void restartHistory() {
    timeline.restart();
    forgetHalt();
  }

  /** Takes symbols from another program, and removes every breakpoint. It loads nothing. */
  public void setProgram(Program program) {
    breakpoints.removeAll();
    inspector.setProgram(program);
  }

  /** Runs the firmware afresh from the earliest moment that is kept. */
  public void startOver() {
    requireHalted();
    timeline.startOver();
    forgetHalt();
  }

  /** For what cannot be done in the middle of a motion. */
  public void requireHalted() {
    if (running) {
      throw new DebugException("The board is running.");
    }
  }

  boolean shouldHalt() {
    return interrupted || isCancelled();
  }

  private void forgetHalt() {
    shortfall = null;
    inspector.forgetCode();
    lastHalt = Halt.of(Halt.Kind.ARRIVED, machine);
  }

  private Halt move(Supplier<Halt> motion) {
    requireHalted();
    running = true;
    try {
      lastHalt = motion.get();
    } finally {
      running = false;
      interrupted = false;
      breakpoints.clearGoal();
      breakpoints.arm(false);
      timeline.settle();
      inspector.forgetCode();
    }
    Breakpoint hit = lastHalt.breakpoint();
    if (hit != null) {
      breakpoints.standAt(hit);
      if (hit.isTemporary() || lastHalt.kind() == Halt.Kind.OUT_OF_SCOPE) {
        breakpoints.remove(hit);
      }
    }
    return lastHalt;
  }
}
