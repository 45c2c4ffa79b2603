package org.frsim.debug;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.DebuggerCalls;
import org.jspecify.annotations.Nullable;

/** One board's breakpoints and watchpoints, and their hooks in the machine. */
public final class Breakpoints {
  public static final int MAX_BREAKPOINTS = 4096;
  public static final int MAX_WATCHPOINTS = 64;

  private final Machine machine;
  private final Inspector inspector;
  private final Map<Integer, Breakpoint> byId = new LinkedHashMap<>();
  private final Map<Integer, List<Breakpoint>> byAddress = new HashMap<>();
  private final Map<Breakpoint, Watcher> watchers = new LinkedHashMap<>();
  private final IntSupplier ids;
  private boolean armed;
  private boolean stopsAtCallReturn;
  private @Nullable Halt hit;

  /**
   * The address at which a step ends, and the stack pointer that identifies the right call of a
   * recursive function.
   *
   * @param extraStops addresses such as longjmp's, from which the goal may never be reached
   */
  private record Goal(int address, int sp, List<Integer> extraStops) {}

  private @Nullable Goal goal;

  /** {@code ids} numbers the breakpoints of all boards in one sequence. */
  Breakpoints(Inspector inspector, IntSupplier ids) {
    this.ids = ids;
    this.machine = inspector.machine();
    this.inspector = inspector;
  }

  public List<Breakpoint> all() {
    return List.copyOf(byId.values());
  }

  boolean contains(Breakpoint breakpoint) {
    return byId.get(breakpoint.id()) == breakpoint;
  }

  /** Adds a breakpoint at all of these addresses. */
  public Breakpoint add(String text, List<Integer> addresses) {
    return addAt(
        text,
        addresses.stream().map(address -> new SourceLocation(address & ~1, null, "", 0)).toList());
  }

  /** Adds a breakpoint at a place that {@link Inspector#resolve} knows. */
  public Breakpoint add(String place, StackFrame frame) {
    Breakpoint breakpoint = addAt(place, new Places(inspector, frame).resolveForBreakpoint(place));
    breakpoint.notice = Places.noticeOfMove(place, breakpoint.sites);
    return breakpoint;
  }

  /** Adds a watchpoint, which sees the CPU, DMA and semihosting alike. */
  public Breakpoint watch(String text, Breakpoint.Kind kind, int address, int length) {
    if (length <= 0) {
      throw new DebugException("Cannot watch " + length + " bytes.");
    }
    if (watchers.size() >= MAX_WATCHPOINTS) {
      throw new DebugException("There are already " + MAX_WATCHPOINTS + " watchpoints.");
    }
    Breakpoint watchpoint = register(kind, List.of(address), length, text);
    watchers.put(watchpoint, new Watcher(machine, watchpoint, () -> armed));
    return watchpoint;
  }

  /** Deletes a watchpoint, with a halt that says so, when the machine returns to this frame. */
  public void expireOnReturn(Breakpoint watchpoint, CallFrame caller) {
    watchpoint.caller = caller;
    addAtAddress(watchpoint, caller.pc());
  }

  /** Makes it stop only when the C expression is true. An empty one removes the condition. */
  public void setCondition(Breakpoint breakpoint, String expression) {
    breakpoint.setCondition(
        expression.strip(), expression.isBlank() ? null : inspector.condition(expression));
  }

  public void remove(Breakpoint breakpoint) {
    if (byId.remove(breakpoint.id()) == null) {
      return;
    }
    Watcher watcher = watchers.remove(breakpoint);
    if (watcher != null) {
      watcher.remove();
    }
    CallFrame caller = breakpoint.caller;
    for (int address : caller != null ? List.of(caller.pc()) : breakpoint.addresses()) {
      byAddress.computeIfPresent(
          address, (key, list) -> list.remove(breakpoint) && list.isEmpty() ? null : list);
      unhookIfUnused(address);
    }
  }

  public void removeAll() {
    all().forEach(this::remove);
  }

  /** Sets each breakpoint again in a new program, and returns those that had to be deleted. */
  List<Breakpoint> resolveAgain() {
    List<Breakpoint> old = all();
    removeAll();
    List<Breakpoint> lost = new ArrayList<>();
    for (Breakpoint breakpoint : old) {
      if (breakpoint.kind() != Breakpoint.Kind.EXECUTE || !addAgain(breakpoint)) {
        lost.add(breakpoint);
      }
    }
    return lost;
  }

  private boolean addAgain(Breakpoint old) {
    Breakpoint added = null;
    try {
      added = add(old.text(), inspector.top());
      setCondition(added, old.conditionText());
      added.enabled = old.enabled;
      added.setCommands(old.commands());
      if (!Places.isLine(old.text())
          || Places.areInLikeFiles(added.sites.get(0), old.sites.get(0))) {
        return true;
      }
    } catch (DebugException unresolved) {
      // It is removed below, if it was only its condition that failed.
    }
    if (added != null) {
      remove(added);
    }
    return false;
  }

  /** Only armed hooks stop the machine, so that seeking through history passes them. */
  void arm(boolean on) {
    armed = on;
    hit = null;
    watchers.values().forEach(Watcher::rereadMemory);
  }

  /** Stops the machine, armed or not, when a function that the debugger called returns. */
  void stopAtCallReturn(boolean on) {
    if (on != stopsAtCallReturn) {
      stopsAtCallReturn = on;
      if (on) {
        hook(DebuggerCalls.RETURN_ADDRESS);
      } else {
        unhookIfUnused(DebuggerCalls.RETURN_ADDRESS);
      }
    }
  }

  void setGoal(int address, int sp, List<Integer> extraStops) {
    goal = new Goal(address, sp, extraStops);
    hook(address);
    extraStops.forEach(this::hook);
  }

  void clearGoal() {
    Goal old = goal;
    goal = null;
    if (old != null) {
      unhookIfUnused(old.address());
      old.extraStops().forEach(this::unhookIfUnused);
    }
  }

  boolean isAtGoal() {
    Cpu cpu = machine.cpu();
    return goal != null && goal.address() == cpu.pc && goal.sp() == cpu.get(Reg.SP);
  }

  boolean isAtExtraStop() {
    return goal != null && goal.extraStops().contains(machine.cpu().pc);
  }

  /** The hit that just stopped the machine, or null if no condition holds. */
  @Nullable Halt takeHit() {
    Halt result = hit;
    hit = null;
    for (Map.Entry<Breakpoint, Watcher> entry : watchers.entrySet()) {
      WatchedAccess access = entry.getValue().takeAccess();
      if (access != null && result == null) {
        result = ifConditionHolds(entry.getKey(), access);
      }
    }
    return result;
  }

  /** The same for a run backwards, which some breakpoints do not stop. */
  @Nullable Halt takeHitGoingBackwards() {
    Halt result = takeHit();
    if (result == null || result.breakpoint() == null || result.breakpoint().stopsBackwards) {
      return result;
    }
    return result.access() != null
        ? null
        : hitsHere().stream()
            .filter(each -> Objects.requireNonNull(each.breakpoint()).stopsBackwards)
            .findFirst()
            .orElse(null);
  }

  /** The first breakpoint at the PC whose condition holds. */
  @Nullable Halt hitHere() {
    List<Halt> hits = hitsHere();
    return hits.isEmpty() ? null : hits.get(0);
  }

  /** Counts a hit for every breakpoint that it concerns. Returns the first that stops, or null. */
  @Nullable Halt count(@Nullable Halt halt) {
    if (halt == null) {
      return null;
    }
    Halt first = null;
    for (Halt each : halt.access() == null ? hitsHere() : List.of(halt)) {
      if (countAndStop(each) && first == null) {
        first = each;
      }
    }
    return first;
  }

  private List<Halt> hitsHere() {
    List<Halt> hits = new ArrayList<>();
    for (Breakpoint breakpoint : byAddress.getOrDefault(machine.cpu().pc, List.of())) {
      Halt halt =
          breakpoint.caller != null
              ? ifExpired(breakpoint, breakpoint.caller)
              : ifConditionHolds(breakpoint, null);
      if (halt != null) {
        hits.add(halt);
      }
    }
    return hits;
  }

  private boolean countAndStop(Halt halt) {
    Breakpoint breakpoint = halt.breakpoint();
    if (breakpoint == null || halt.kind() == Halt.Kind.OUT_OF_SCOPE) {
      return true;
    }
    breakpoint.hits++;
    if (breakpoint.hitsToIgnore > 0) {
      breakpoint.hitsToIgnore--;
      return false;
    }
    showAs(breakpoint);
    return breakpoint.stopRule.test(breakpoint.hits);
  }

  /** Shows the PC as the place that the breakpoint was set at. */
  void showAs(Breakpoint breakpoint) {
    for (SourceLocation site : breakpoint.sites()) {
      if (site.address() == machine.cpu().pc && site.hasSource()) {
        inspector.showAs(site);
        return;
      }
    }
  }

  private @Nullable Halt ifExpired(Breakpoint watchpoint, CallFrame caller) {
    String note =
        "Watchpoint "
            + watchpoint.id()
            + " deleted because the program has left the block in which its expression is valid.";
    return machine.cpu().get(Reg.SP) == caller.sp()
        ? new Halt(Halt.Kind.OUT_OF_SCOPE, stopHere(), watchpoint, null, note)
        : null;
  }

  private Stop stopHere() {
    return new Stop(Stop.Reason.BREAKPOINT, machine.cpu().pc, 0, "");
  }

  private @Nullable Halt ifConditionHolds(Breakpoint breakpoint, @Nullable WatchedAccess access) {
    String note = "";
    showAs(breakpoint);
    try {
      if (!breakpoint.enabled
          || (breakpoint.condition != null && !breakpoint.condition.getAsBoolean())) {
        return null;
      }
    } catch (DebugException e) {
      note = "Error in the condition of breakpoint " + breakpoint.id() + ": " + e.getMessage();
    }
    return new Halt(
        access == null ? Halt.Kind.BREAKPOINT : Halt.Kind.WATCHPOINT,
        stopHere(),
        breakpoint,
        access,
        note);
  }

  private Breakpoint addAt(String text, List<SourceLocation> sites) {
    List<Integer> addresses = sites.stream().map(SourceLocation::address).distinct().toList();
    Breakpoint breakpoint = register(Breakpoint.Kind.EXECUTE, addresses, 2, text);
    breakpoint.sites = List.copyOf(sites);
    addresses.forEach(address -> addAtAddress(breakpoint, address));
    return breakpoint;
  }

  private void addAtAddress(Breakpoint breakpoint, int address) {
    byAddress.computeIfAbsent(address, key -> new ArrayList<>()).add(breakpoint);
    hook(address);
  }

  private Breakpoint register(
      Breakpoint.Kind kind, List<Integer> addresses, int length, String text) {
    if (byId.size() >= MAX_BREAKPOINTS) {
      throw new DebugException("There are already " + MAX_BREAKPOINTS + " breakpoints.");
    }
    Breakpoint breakpoint = new Breakpoint(ids.getAsInt(), kind, addresses, length, text);
    byId.put(breakpoint.id(), breakpoint);
    return breakpoint;
  }

  private void hook(int address) {
    machine.probes().setBreakpoint(address, this::shouldStop);
  }

  private void unhookIfUnused(int address) {
    boolean forGoal =
        goal != null && (goal.address() == address || goal.extraStops().contains(address));
    boolean forCall = stopsAtCallReturn && address == DebuggerCalls.RETURN_ADDRESS;
    if (!byAddress.containsKey(address) && !forGoal && !forCall) {
      machine.probes().clearBreakpoint(address);
    }
  }

  private boolean shouldStop() {
    if (stopsAtCallReturn && machine.cpu().pc == DebuggerCalls.RETURN_ADDRESS) {
      return true;
    } else if (!armed || isAtGoal()) {
      return armed;
    }
    hit = hitHere();
    return hit != null || isAtExtraStop();
  }
}
