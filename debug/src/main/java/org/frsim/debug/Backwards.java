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
import org.frsim.debug.history.Trail.Move;
import org.frsim.debug.stack.CallFrame;
import org.frsim.images.debuginfo.Scope;
import org.jspecify.annotations.Nullable;

/**
 * One step or run backwards. It finds its destination in the {@link Trail}, and then runs the
 * stretch from there again to see whether a breakpoint lies on the way.
 */
final class Backwards {
  /** A RETI that starts a new task has no entry to match it, so the search for one is bounded. */
  private static final int MAX_HANDLER_MOVES = 1 << 23;

  private final Debugger debugger;
  private final History history;
  private final Machine machine;

  private final Inspector inspector;
  private final Moment start;
  private final List<Trail.Gap> skippedCalls;
  private Trail trail;
  private Halt.Kind outcome = Halt.Kind.ARRIVED;

  /** The tick that the motion has got back to. */
  private long destination;

  /** The function that a motion by lines shows its destination in, though inlined code is there. */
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
    inspector.standIn(kind.isOverCalls() || kind == StepKind.OUT ? function : null);
    return Halt.of(outcome, machine);
  }

  private Trail newTrail() {
    return new Trail(history, skippedCalls);
  }

  private void arriveAt(@Nullable Move move) {
    if (move != null) {
      destination = move.tick();
    } else {
      outcome = debugger.shouldHalt() ? Halt.Kind.INTERRUPTED : Halt.Kind.HISTORY_BEGINS;
      destination = debugger.shouldHalt() ? destination : history.beginning().tick();
    }
  }

  /** Undoes one instruction and the interrupts around it. The move returned tells where that is. */
  private @Nullable Move undo(boolean overCalls, boolean byLine) {
    skipInterrupts();
    Move move = debugger.shouldHalt() ? null : trail.take();
    if (move == null) {
      return null;
    }
    if (destination == start.tick() && move.instruction() != null) {
      noteOrigin(move);
    }
    Move branch = move.inDelaySlot() ? trail.peek() : move;
    Instruction in = branch == null ? null : branch.instruction();
    boolean skipsCall =
        in != null
            && Transfers.isReturn(in)
            && in.isDelayed == move.inDelaySlot()
            && (overCalls || (byLine && inspector.lineAt(move.pc()).isEmpty()));
    if (skipsCall) {
      move = findOrigin(move.nextPc(), move.nextSp(), Long.MAX_VALUE);
    } else if (byLine && move.inDelaySlot() && branch != null) {
      move = trail.take();
    }
    Move interrupt = move == null ? null : skipInterrupts();
    return interrupt != null ? interrupt : move;
  }

  private void noteOrigin(Move first) {
    if (first.instructions() + 1 != start.instructions() || start.equals(history.present())) {
      debugger.stepBackOrigin = new Debugger.StepBackOrigin(first.instructions() + 1, start);
    }
  }

  /** Passes any interrupts that have just returned, and gives the entry of the earliest. */
  private @Nullable Move skipInterrupts() {
    Move entry = null;
    while (!debugger.stepsIntoInterrupts()) {
      Move last = trail.peek();
      if (last == null || !last.is(Operation.RETI)) {
        break;
      }
      Move origin = findOrigin(last.nextPc(), last.nextSp(), MAX_HANDLER_MOVES);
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
  private @Nullable Move findOrigin(int pc, int sp, long maxMoves) {
    int spAfterSlot = sp;
    for (long moves = 0; moves < maxMoves && !debugger.shouldHalt(); moves++) {
      Move move = trail.take();
      if (move == null) {
        break;
      }
      Instruction in = move.instruction();
      int returnsTo =
          in == null || in.operation == Operation.UNDEFINED
              ? move.pc()
              : Transfers.returnAddress(in, move.pc());
      boolean matches =
          move.vector() >= 0
              ? move.sp() == sp
              : in != null
                  && Transfers.isCall(in)
                  && (in.isDelayed ? spAfterSlot : move.sp()) == sp;
      if (matches && returnsTo == pc) {
        return move;
      }
      spAfterSlot = move.nextSp();
    }
    return null;
  }

  /** Goes to the start of this line or, from its start, to that of the line that ran before it. */
  private void stepLine(boolean over) {
    history.seekTick(destination);
    trail = newTrail();
    SourceLocation line = null;
    while (true) {
      Move move = undo(over, true);
      if (move == null) {
        if (line == null || debugger.shouldHalt()) {
          arriveAt(null);
        }
        return;
      }
      SourceLocation earlier = inspector.siteAt(move.pc(), over ? function : null);
      if (line != null && !earlier.isOnLineOf(line)) {
        return;
      }
      arriveAt(move);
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
    Move move;
    if (activation != stack.get(0).activation()) {
      move = findOrigin(activation.pc(), activation.sp(), Long.MAX_VALUE);
    } else {
      move = undo(true, true);
    }
    function = target.functionScope();
    Scope left = stack.get(Math.max(0, stack.size() - 2)).functionScope();
    while (move != null
        && left != null
        && move.pc() != left.entry()
        && inspector.inlinedCallAt(move.pc(), function) == left) {
      move = undo(true, true);
    }
    arriveAt(move);
  }

  /**
   * Goes to the last hit between the destination and the start, a checkpoint's stretch at a time.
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

  /** DMA may write in the middle of an instruction, whose start is then the last moment before. */
  private static void seekBefore(History history, long tick) {
    history.seekTick(tick - 1);
    if (history.now().tick() >= tick) {
      Move move = new Trail(history).take();
      history.seekTick(move == null ? history.beginning().tick() : move.tick());
    }
  }
}
