package org.frsim.debug;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/** A debugger's breakpoints and watchpoints, and their hooks in the machine. */
public final class Breakpoints {
  public static final int MAX_BREAKPOINTS = 4096;
  public static final int MAX_WATCHPOINTS = 64;

  private final Machine machine;
  private final Function<String, BooleanSupplier> conditions;
  private final Map<Integer, Breakpoint> byId = new LinkedHashMap<>();
  private final Map<Integer, List<Breakpoint>> byAddress = new HashMap<>();
  private final Map<Breakpoint, Watcher> watchers = new LinkedHashMap<>();
  private int lastId;
  private boolean armed;
  private @Nullable Halt hit;

  /** Where a step is heading, and the stack pointer that tells the right activation there. */
  private record Goal(int address, OptionalInt sp) {}

  private @Nullable Goal goal;

  Breakpoints(Machine machine, Function<String, BooleanSupplier> conditions) {
    this.machine = machine;
    this.conditions = conditions;
  }

  public List<Breakpoint> all() {
    return List.copyOf(byId.values());
  }

  public Breakpoint numbered(int id) {
    Breakpoint breakpoint = byId.get(id);
    if (breakpoint == null) {
      throw new DebugException("No breakpoint number " + id + ".");
    }
    return breakpoint;
  }

  /** Adds a breakpoint at all of these addresses. */
  public Breakpoint add(String text, List<Integer> addresses) {
    List<Integer> even = addresses.stream().map(address -> address & ~1).distinct().toList();
    Breakpoint breakpoint = register(Breakpoint.Kind.EXECUTE, even, 2, text);
    for (int address : even) {
      byAddress.computeIfAbsent(address, key -> new ArrayList<>()).add(breakpoint);
      hook(address);
    }
    return breakpoint;
  }

  /** Adds a watchpoint, which sees the CPU, DMA and host calls alike. */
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

  /** Makes it stop only when the C expression is true. An empty one removes the condition. */
  public void setCondition(Breakpoint breakpoint, String expression) {
    breakpoint.setCondition(
        expression.strip(), expression.isBlank() ? null : conditions.apply(expression));
  }

  public void remove(Breakpoint breakpoint) {
    if (byId.remove(breakpoint.id()) == null) {
      return;
    }
    Watcher watcher = watchers.remove(breakpoint);
    if (watcher != null) {
      watcher.remove();
      return;
    }
    for (int address : breakpoint.addresses()) {
      byAddress.computeIfPresent(
          address, (key, list) -> list.remove(breakpoint) && list.isEmpty() ? null : list);
      unhookIfUnused(address);
    }
  }

  public void removeAll() {
    all().forEach(this::remove);
  }

  boolean isEmpty() {
    return byId.isEmpty();
  }

  /** Only armed hooks stop the machine, so that seeking through history passes them. */
  void arm(boolean on) {
    armed = on;
    hit = null;
    watchers.values().forEach(Watcher::startAfresh);
  }

  void setGoal(int address, OptionalInt sp) {
    goal = new Goal(address, sp);
    hook(address);
  }

  void clearGoal() {
    Goal old = goal;
    goal = null;
    if (old != null) {
      unhookIfUnused(old.address());
    }
  }

  boolean isAtGoal() {
    Cpu cpu = machine.cpu();
    return goal != null
        && goal.address() == cpu.pc
        && goal.sp().orElse(cpu.get(Reg.SP)) == cpu.get(Reg.SP);
  }

  /** What the machine just stopped for, or null if that turns out to be nothing. */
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

  /** The breakpoint at the PC, if its condition holds. */
  @Nullable Halt hitHere() {
    for (Breakpoint breakpoint : byAddress.getOrDefault(machine.cpu().pc, List.of())) {
      Halt halt = ifConditionHolds(breakpoint, null);
      if (halt != null) {
        return halt;
      }
    }
    return null;
  }

  /** Counts a hit, and gives null if it is one to ignore. */
  @Nullable Halt count(@Nullable Halt halt) {
    Breakpoint breakpoint = halt == null ? null : halt.breakpoint();
    if (breakpoint == null) {
      return halt;
    }
    breakpoint.hits++;
    if (breakpoint.hitsToIgnore > 0) {
      breakpoint.hitsToIgnore--;
      return null;
    }
    return halt;
  }

  private @Nullable Halt ifConditionHolds(Breakpoint breakpoint, @Nullable WatchedAccess access) {
    String note = "";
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
        new Stop(Stop.Reason.BREAKPOINT, machine.cpu().pc, 0, ""),
        breakpoint,
        access,
        note);
  }

  private Breakpoint register(
      Breakpoint.Kind kind, List<Integer> addresses, int length, String text) {
    if (byId.size() >= MAX_BREAKPOINTS) {
      throw new DebugException("There are already " + MAX_BREAKPOINTS + " breakpoints.");
    }
    Breakpoint breakpoint = new Breakpoint(++lastId, kind, addresses, length, text);
    byId.put(lastId, breakpoint);
    return breakpoint;
  }

  private void hook(int address) {
    machine.probes().setBreakpoint(address, this::shouldStop);
  }

  private void unhookIfUnused(int address) {
    if (!byAddress.containsKey(address) && (goal == null || goal.address() != address)) {
      machine.probes().clearBreakpoint(address);
    }
  }

  private boolean shouldStop() {
    if (!armed || isAtGoal()) {
      return armed;
    }
    hit = hitHere();
    return hit != null;
  }
}
