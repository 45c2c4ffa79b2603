package org.frsim.debug;

import java.util.List;
import java.util.function.IntSupplier;
import org.frsim.core.Machine;
import org.frsim.core.port.InputPort;
import org.frsim.debug.history.History;
import org.frsim.debug.tasks.Tasks;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/** One of the debugger's boards, with its own symbols, breakpoints and view of the history. */
public final class DebuggedBoard {
  /** One visit to an address. The instruction count distinguishes it from other visits. */
  private record Arrival(long instructions, int pc) {}

  private final int index;
  private final RunControl.Target target;
  private final Inspector inspector;
  private final Breakpoints breakpoints;
  private final Tasks tasks;
  private final CallLog calls;
  private Program program;
  private @Nullable Arrival lastHalt;

  /** A hit that came in the same moment as another board's, and is still to be reported. */
  private @Nullable Halt deferredHit;

  private @Nullable Arrival deferredAt;

  DebuggedBoard(int index, RunControl.Target target, IntSupplier breakpointIds) {
    this.index = index;
    this.target = target;
    program = target.program();
    inspector = new Inspector(machine(), target.program());
    breakpoints = new Breakpoints(inspector, breakpointIds);
    calls = new CallLog(history(), breakpoints);
    inspector.unwindThrough(calls);
    tasks = Tasks.of(machine(), target.program());
  }

  /** Its place among the boards, from 0. */
  public int index() {
    return index;
  }

  public String name() {
    return target.name();
  }

  public Machine machine() {
    return target.history().machine();
  }

  public History history() {
    return target.history();
  }

  public Program program() {
    return program;
  }

  public Inspector inspector() {
    return inspector;
  }

  public Breakpoints breakpoints() {
    return breakpoints;
  }

  public Tasks tasks() {
    return tasks;
  }

  /**
   * Takes symbols from another program, and sets each breakpoint again at its place in that
   * program.
   *
   * @return the breakpoints that have no place there, and the watchpoints, all of which are removed
   */
  public List<Breakpoint> setProgram(Program program) {
    this.program = program;
    inspector.setProgram(program);
    tasks.setProgram(program);
    return breakpoints.resolveAgain();
  }

  /** Where typed characters enter it, or null if it has no serial port. */
  public @Nullable InputPort console() {
    return target.console();
  }

  public RunControl.Outputs outputs() {
    return target.outputs();
  }

  CallLog calls() {
    return calls;
  }

  /** The hit that the board has just stopped for, or null if there turns out to be none. */
  @Nullable Halt takeHit() {
    Halt hit = breakpoints.takeHit();
    Halt deferred = here().equals(deferredAt) ? deferredHit : null;
    deferredAt = null;
    return hit != null ? hit : deferred;
  }

  void deferHit() {
    deferredHit = takeHit();
    deferredAt = here();
  }

  void noteHalt() {
    lastHalt = here();
  }

  /**
   * Keeps a board that has not run since its last halt from halting there again when another is
   * resumed.
   */
  void passLastHalt() {
    if (here().equals(lastHalt)) {
      machine().probes().passBreakpoint();
    }
  }

  private Arrival here() {
    return new Arrival(machine().cpu().instructions, machine().cpu().pc);
  }
}
