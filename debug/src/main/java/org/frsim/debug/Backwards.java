package org.frsim.debug;

import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.debug.code.Transfers;
import org.frsim.debug.history.BoardStop;
import org.frsim.debug.history.History;
import org.frsim.debug.history.Moment;
import org.frsim.debug.history.Trail;
import org.frsim.debug.history.Trail.Entry;
import org.frsim.debug.stack.CallFrame;
import org.frsim.images.debuginfo.Scope;
import org.jspecify.annotations.Nullable;

/**
 * One step or run backwards. It finds its destination in the {@link Trail}, and then replays from
 * there to the start to see whether a breakpoint lies in between.
 */
final class Backwards {
  /** A RETI that starts a new task has no entry to match it, so the search for one is bounded. */
  private static final int MAX_HANDLER_ENTRIES = 1 << 23;

  private final Debugger debugger;
  private final History history;
  private final Machine machine;

  private final Inspector inspector;
  private final Moment start;
  private final List<Trail.Gap> skippedCalls;
  private Trail trail;
  private Halt.Kind outcome = Halt.Kind.ARRIVED;

  /** The earliest tick reached so far. */
  private long destination;

  /**
   * The function in which a step by lines shows its destination, even if that is in inlined code.
   */
  private @Nullable Scope function;

  Backwards(Debugger debugger) {
    this.debugger = debugger;
    history = debugger.history();
    machine = debugger.machine();

    inspector = debugger.inspector();
    start = history.now();
    destination = start.tick();
    skippedCalls = debugger.selected().calls().gapsBefore(start);
    trail = newTrail();
    function = inspector.here().function();
  }

  Halt go(StepKind kind, long count) {
    if (kind == StepKind.CONTINUE) {
      destination = history.beginning().tick();
      outcome = Halt.Kind.HISTORY_BEGINS;
    } else if (kind == StepKind.OUT) {
      leave(count);
    } else {
      for (long done = 0; done < count && outcome == Halt.Kind.ARRIVED; done++) {
        if (kind.isByLine()) {
          stepLine(kind.isOverCalls());
        } else {
          arriveAt(undo(kind.isOverCalls(), false));
        }
      }
    }
    Halt hit = debugger.allBreakpoints().isEmpty() ? null : lastHit();
    if (hit != null) {
      return hit;
    }
    history.seekTick(destination);
    inspector.showInFunction(kind.isOverCalls() || kind == StepKind.OUT ? function : null);
    return Halt.of(outcome, machine);
  }

  private Trail newTrail() {
    return new Trail(history, skippedCalls);
  }

  private void arriveAt(@Nullable Entry entry) {
    if (entry != null) {
      destination = entry.tick();
    } else {
      outcome = debugger.shouldHalt() ? Halt.Kind.INTERRUPTED : Halt.Kind.HISTORY_BEGINS;
      destination = debugger.shouldHalt() ? destination : history.beginning().tick();
    }
  }

  /**
   * Undoes one instruction and the interrupts around it. Returns the earliest entry that was
   * undone.
   */
  private @Nullable Entry undo(boolean overCalls, boolean byLine) {
    skipInterrupts();
    Entry entry = debugger.shouldHalt() ? null : trail.take();
    if (entry == null) {
      return null;
    }
    if (destination == start.tick() && entry.instruction() != null) {
      noteOrigin(entry);
    }
    Entry branch = entry.inDelaySlot() ? trail.peek() : entry;
    Instruction in = branch == null ? null : branch.instruction();
    boolean skipsCall =
        in != null
            && Transfers.isReturn(in)
            && in.isDelayed == entry.inDelaySlot()
            && (overCalls || (byLine && inspector.lineAt(entry.pc()).isEmpty()));
    if (skipsCall) {
      entry = findOrigin(entry.nextPc(), entry.nextSp(), Long.MAX_VALUE);
    } else if (byLine && entry.inDelaySlot() && branch != null) {
      entry = trail.take();
    }
    Entry interrupt = entry == null ? null : skipInterrupts();
    return interrupt != null ? interrupt : entry;
  }

  private void noteOrigin(Entry first) {
    if (first.instructions() + 1 != start.instructions() || start.equals(history.present())) {
      debugger.stepBackOrigin = new Debugger.StepBackOrigin(first.instructions() + 1, start);
    }
  }

  /**
   * Passes any interrupts that have just returned, and returns the entry to the earliest one's
   * handler.
   */
  private @Nullable Entry skipInterrupts() {
    Entry entry = null;
    while (!debugger.stepsIntoInterrupts()) {
      Entry last = trail.peek();
      if (last == null || !last.is(Operation.RETI)) {
        break;
      }
      Entry origin = findOrigin(last.nextPc(), last.nextSp(), MAX_HANDLER_ENTRIES);
      if (origin == null || origin.instruction() != null) {
        history.seekInstruction(last.instructions() + 1);
        trail = newTrail();
        break;
      }
      entry = origin;
    }
    return entry;
  }

  /** Goes back to the call, trap or interrupt that returns to this PC with this stack pointer. */
  private @Nullable Entry findOrigin(int pc, int sp, long maxEntries) {
    int spAfterSlot = sp;
    for (long entries = 0; entries < maxEntries && !debugger.shouldHalt(); entries++) {
      Entry entry = trail.take();
      if (entry == null) {
        break;
      }
      Instruction in = entry.instruction();
      int returnsTo =
          in == null || in.operation == Operation.UNDEFINED
              ? entry.pc()
              : Transfers.returnAddress(in, entry.pc());
      boolean matches =
          entry.vector() >= 0
              ? entry.sp() == sp
              : in != null
                  && Transfers.isCall(in)
                  && (in.isDelayed ? spAfterSlot : entry.sp()) == sp;
      if (matches && returnsTo == pc) {
        return entry;
      }
      spAfterSlot = entry.nextSp();
    }
    return null;
  }

  /** Goes to the start of this line or, from its start, to that of the line that ran before it. */
  private void stepLine(boolean over) {
    history.seekTick(destination);
    trail = newTrail();
    SourceLocation line = null;
    while (true) {
      Entry entry = undo(over, true);
      if (entry == null) {
        if (line == null || debugger.shouldHalt()) {
          arriveAt(null);
        }
        return;
      }
      SourceLocation earlier = inspector.siteAt(entry.pc(), over ? function : null);
      if (line != null && !earlier.isOnLineOf(line)) {
        return;
      }
      arriveAt(entry);
      line = earlier;
      function = earlier.function();
      if (!line.hasSource()) {
        return;
      }
    }
  }

  private void leave(long frames) {
    List<StackFrame> stack = inspector.stackTo(frames);
    StackFrame target = stack.get(stack.size() - 1);
    CallFrame activation = target.activation();
    Entry entry;
    if (activation != stack.get(0).activation()) {
      entry = findOrigin(activation.pc(), activation.sp(), Long.MAX_VALUE);
    } else {
      entry = undo(true, true);
    }
    function = target.functionScope();
    Scope left = stack.get(Math.max(0, stack.size() - 2)).functionScope();
    while (entry != null
        && left != null
        && entry.pc() != left.entry()
        && inspector.inlinedCallAt(entry.pc(), function) == left) {
      entry = undo(true, true);
    }
    arriveAt(entry);
  }

  /**
   * Goes to the last hit between the destination and the start, searching one checkpoint interval
   * at a time.
   */
  private @Nullable Halt lastHit() {
    for (long end = start.tick(); end > destination; ) {
      if (debugger.shouldHalt() && outcome != Halt.Kind.INTERRUPTED) {
        destination = end;
        outcome = Halt.Kind.INTERRUPTED;
        break;
      }
      long from = Math.max(destination, history.seekCheckpointBefore(end).tick());
      history.seekTick(from);
      Halt hit = lastHitBefore(end);
      if (hit != null) {
        return hit;
      }
      end = from;
    }
    return null;
  }

  private @Nullable Halt lastHitBefore(long end) {
    Halt last = null;
    DebuggedBoard lastBoard = debugger.selected();
    long tick = 0;
    debugger.boards().forEach(board -> board.machine().probes().rearmBreakpoint());
    debugger.armBreakpoints(true);
    for (BoardStop result = history.rerun(end, true);
        result.stop().reason() == Stop.Reason.BREAKPOINT;
        result = history.rerun(end, true)) {
      DebuggedBoard board = debugger.boards().get(result.board());
      Halt hit = board.breakpoints().takeHitGoingBackwards();
      if (hit != null) {
        last = hit;
        lastBoard = board;
        tick = hit.access() == null ? board.machine().scheduler().now() : hit.access().tick();
      }
    }
    debugger.armBreakpoints(false);
    if (last == null) {
      return null;
    } else if (last.access() != null && last.access().byDma()) {
      seekBefore(lastBoard.history(), tick);
    } else {
      lastBoard.history().seekTick(tick);
    }
    return debugger.haltOn(lastBoard, last);
  }

  /**
   * DMA may write in the middle of an instruction, so this goes to the start of that instruction.
   */
  private static void seekBefore(History history, long tick) {
    history.seekTick(tick - 1);
    if (history.now().tick() >= tick) {
      Entry entry = new Trail(history).take();
      history.seekTick(entry == null ? history.beginning().tick() : entry.tick());
    }
  }
}
