package org.frsim.debug;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.debug.history.CpuContext;
import org.frsim.debug.history.History;
import org.frsim.debug.history.Moment;
import org.frsim.debug.history.Trail;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.DebuggerCalls;
import org.jspecify.annotations.Nullable;

/**
 * The function calls that the debugger has made on one board.
 *
 * <p>In the history a call is two edits with ordinary execution between them: one enters the
 * function, and one restores the registers. This log tells where those are, so that steps can pass
 * a whole call, and so that a call which stopped at a breakpoint can be finished later.
 */
final class CallLog implements DebuggerCalls {
  private static final int MAX_CALLS = 10_000;

  /** One call. */
  static final class Call {
    /** The moment before the first of its edits. */
    final Moment start;

    final CpuContext context;
    final CallFrame frame;
    final SourceLocation site;
    final int sp;

    /** The moment after the registers were restored, or null if the function has not returned. */
    @Nullable Moment end;

    /**
     * Whether the user has been stopped inside it. Steps then go through it as through any code.
     */
    boolean visited;

    Call(Moment start, Cpu cpu, SourceLocation site, int sp) {
      this.start = start;
      context = CpuContext.of(cpu);
      frame = CallFrame.of(cpu);
      this.site = site;
      this.sp = sp;
    }
  }

  private final History history;
  private final Breakpoints breakpoints;

  /** By the number of inputs that had entered before each. */
  private final NavigableMap<Long, Call> calls = new TreeMap<>();

  private final List<Call> unfinished = new ArrayList<>();

  CallLog(History history, Breakpoints breakpoints) {
    this.history = history;
    this.breakpoints = breakpoints;
  }

  /** Notes a call whose first edit has just been made. */
  void add(Call call) {
    if (calls.size() == MAX_CALLS) {
      unfinished.remove(calls.pollFirstEntry().getValue());
    }
    calls.put(call.start.inputs(), call);
    unfinished.add(call);
    updateHook();
  }

  /** Notes that the registers have just been restored. */
  void finish(Call call) {
    call.end = history.now();
    unfinished.remove(call);
    updateHook();
  }

  /** The unfinished call whose function has just returned, or null. */
  @Nullable Call returning() {
    Cpu cpu = history.machine().cpu();
    if (cpu.pc != RETURN_ADDRESS || unfinished.isEmpty() || isInPastCall()) {
      return null;
    }
    // With tasks, calls need not return in the order in which they were made.
    return unfinished.stream()
        .filter(call -> call.sp == cpu.get(Reg.SP))
        .reduce((earlier, later) -> later)
        .orElse(unfinished.get(unfinished.size() - 1));
  }

  @Override
  public @Nullable CallFrame callerAt(int sp) {
    long inputs = history.now().inputs();
    for (Call call : calls.headMap(inputs, false).descendingMap().values()) {
      if (call.sp == sp && (call.end == null || call.end.inputs() > inputs)) {
        return call.frame;
      }
    }
    return null;
  }

  /** The next call in the history, if it was made at this very tick. */
  @Nullable Call next() {
    Moment now = history.now();
    Map.Entry<Long, Call> next = calls.ceilingEntry(now.inputs());
    return next != null && next.getValue().start.tick() == now.tick() ? next.getValue() : null;
  }

  /** The first call that was made at a tick, or null. */
  @Nullable Call firstAt(long tick) {
    return calls.values().stream()
        .filter(call -> call.start.tick() == tick)
        .findFirst()
        .orElse(null);
  }

  /** The calls before a moment that reverse steps pass as a whole. */
  List<Trail.Gap> gapsBefore(Moment moment) {
    List<Trail.Gap> gaps = new ArrayList<>();
    for (Call call : calls.values()) {
      if (!call.visited && call.end != null && call.end.tick() <= moment.tick()) {
        gaps.add(new Trail.Gap(call.start, call.end, call.context));
      }
    }
    return gaps;
  }

  /**
   * Forgets the calls that were made after the present moment, and reopens those that ended then.
   */
  void forgetFuture() {
    long inputs = history.now().inputs();
    calls.tailMap(inputs, true).clear();
    unfinished.clear();
    for (Call call : calls.values()) {
      if (call.end == null || call.end.inputs() > inputs) {
        call.visited |= call.end != null;
        call.end = null;
        unfinished.add(call);
      }
    }
    updateHook();
  }

  void clear() {
    calls.clear();
    forgetFuture();
  }

  /**
   * At the end of a finished call, the edit that restores the registers is still to be replayed.
   */
  private boolean isInPastCall() {
    Moment present = history.present();
    return present != null && present.inputs() > history.now().inputs();
  }

  private void updateHook() {
    breakpoints.stopAtCallReturn(!unfinished.isEmpty());
  }
}
