package org.frsim.core.jit;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/** A straight run of instructions, with the branch and delay slot that end it if there are any. */
final class Block {
  static final int UNKNOWN_TARGET = 1;

  final int start;
  final List<Step> body;
  final @Nullable Step branch;
  final @Nullable Step slot;

  /** Where the code goes on if it does not branch. */
  final int end;

  /** Where the branch goes, if the block alone tells. */
  final int target;

  /** Instructions, counting a run of division steps as one, since it compiles to one call. */
  final int size;

  /** The most cycles that it can take. */
  final int worstCycles;

  /** Masks of {@link Slots}: those read before they are written, and those written. */
  final int reads;

  final int writes;
  final boolean storesOrIsSlow;
  final int stackLoads;
  final int stackStores;

  Block(
      int start,
      List<Step> body,
      @Nullable Step branch,
      @Nullable Step slot,
      int end,
      int worstStall) {
    this.start = start;
    this.body = body;
    this.branch = branch;
    this.slot = slot;
    this.end = end;
    this.target = branch == null ? UNKNOWN_TARGET : targetOf(branch, body);
    List<Step> steps = new ArrayList<>(body);
    if (branch != null) {
      steps.add(branch);
    }
    if (slot != null) {
      steps.add(slot);
    }
    int count = 0;
    int cycles = 1; // A taken branch may cost one more.
    int read = 0;
    int written = 0;
    boolean stores = false;
    int fromStack = 0;
    int toStack = 0;
    for (Step step : steps) {
      Instruction in = step.in();
      count +=
          in.operation == Operation.DIV1 && worstStall == 0
              ? 0
              : 1 + Integer.bitCount(in.registerList);
      cycles += in.cycles + worstStall * (in.length / 2 + step.loads() + step.stores());
      read |= in.registersRead() & ~written;
      written |= in.registersWritten() | Slots.flagSlotsWrittenBy(in);
      stores |= step.stores() > 0 || step.slow();
      fromStack += step.usesStackWords() ? step.loads() : 0;
      toStack += step.usesStackWords() ? step.stores() : 0;
    }
    size = Math.max(1, count);
    worstCycles = cycles;
    reads = read;
    writes = written;
    storesOrIsSlow = stores;
    stackLoads = fromStack;
    stackStores = toStack;
  }

  /** Whether its first instruction is one that only the interpreter runs. */
  boolean isEmpty() {
    return end == start;
  }

  int branchCycles(boolean taken) {
    return taken && slot == null ? 2 : 1;
  }

  boolean isCall() {
    return branch != null
        && (branch.in().operation == Operation.CALL
            || branch.in().operation == Operation.CALL_INDIRECT);
  }

  boolean isReturn() {
    return branch != null && branch.in().ri == Reg.RP;
  }

  /** GCC calls and jumps far by loading the target into a register just before. */
  private static int targetOf(Step branch, List<Step> body) {
    Instruction in = branch.in();
    if (in.operation == Operation.BRANCH || in.operation == Operation.CALL) {
      return branch.pc() + in.displacement;
    }
    for (int i = body.size() - 1; i >= 0; i--) {
      Step step = body.get(i);
      if ((step.in().registersWritten() & (1 << in.ri)) != 0) {
        return step.in().operation == Operation.MOVE_LONG ? step.constant() & ~1 : UNKNOWN_TARGET;
      }
    }
    return UNKNOWN_TARGET;
  }
}
