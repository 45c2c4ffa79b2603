package org.frsim.app.dashboard;

import java.util.function.Function;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StepKind;
import org.frsim.debug.history.Moment;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** A command of the page that moves the selected board through time, and may take long. */
record Move(Function<Debugger, Halt> action, boolean isBackwards) {
  /** Null for "pause". */
  static @Nullable Move named(String how) {
    return switch (how) {
      case "pause" -> null;
      case "run" -> forwards(StepKind.CONTINUE);
      case "instruction" -> forwards(StepKind.INSTRUCTION);
      case "instruction-over" -> forwards(StepKind.INSTRUCTION_OVER);
      case "line" -> forwards(StepKind.LINE);
      case "line-over" -> forwards(StepKind.LINE_OVER);
      case "out" -> new Move(Move::stepOut, false);
      case "instruction-back" ->
          new Move(debugger -> debugger.undoStep(StepKind.INSTRUCTION), true);
      case "line-back" -> new Move(debugger -> debugger.undoStep(StepKind.LINE), true);
      case "run-back" -> new Move(debugger -> debugger.goBack(StepKind.CONTINUE), true);
      case "latest" -> new Move(Move::toLatest, false);
      default -> throw new UsageException("There is no such move.");
    };
  }

  /** Goes to just after whatever happened in that nanosecond. */
  static Move toTime(long nanos) {
    return new Move(debugger -> debugger.goToTick(endOf(nanos, debugger)), false);
  }

  /** Goes to just before the instruction at this address, which ran at that time. */
  static Move toInstruction(long nanos, int address) {
    return new Move(debugger -> debugger.goToInstruction(endOf(nanos, debugger), address), false);
  }

  private static Move forwards(StepKind kind) {
    return new Move(debugger -> debugger.go(kind), false);
  }

  private static Halt stepOut(Debugger debugger) {
    if (debugger.inspector().stack(2).size() < 2) {
      throw new DebugException("there is no caller to step out to");
    }
    return debugger.go(StepKind.OUT);
  }

  private static Halt toLatest(Debugger debugger) {
    Moment present = debugger.history().present();
    return debugger.goToTick((present == null ? debugger.history().now() : present).tick());
  }

  /** The last tick that does not belong to a later nanosecond. */
  private static long endOf(long nanos, Debugger debugger) {
    return debugger.machine().scheduler().toTicks(nanos + 1) - 1;
  }
}
