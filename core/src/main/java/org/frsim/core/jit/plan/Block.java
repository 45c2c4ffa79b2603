package org.frsim.core.jit.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/**
 * A basic block: a straight run of instructions, and the branch and delay slot that end it, if any.
 * INT and RETI count as branches.
 */
public final class Block {
  public static final int UNKNOWN_TARGET = 1;

  public final int start;
  public final List<GuestInstruction> body;
  public final @Nullable GuestInstruction branch;
  public final @Nullable GuestInstruction slot;

  /** Where the code goes on if it does not branch. */
  public final int end;

  /** Where the branch goes, or {@link #UNKNOWN_TARGET} if that depends on more than the block. */
  public final int target;

  /** Instructions, counting a run of division steps as one, since it compiles to one call. */
  public final int size;

  /** The most cycles that it can take. */
  public final int worstCycles;

  /** Masks of {@link Slots}: those read before they are written, and those written. */
  public final int reads;

  public final int writes;
  public final boolean storesOrIsSlow;

  /** The ranges that its code will assume to be plain memory. */
  public final Set<FastRange> ranges = Collections.newSetFromMap(new IdentityHashMap<>(2));

  /** The accesses to the stack that have no {@link AccessHint}. */
  public final int stackLoads;

  public final int stackStores;

  public Block(
      int start,
      List<GuestInstruction> body,
      @Nullable GuestInstruction branch,
      @Nullable GuestInstruction slot,
      int end,
      int worstStall) {
    this.start = start;
    this.body = body;
    this.branch = branch;
    this.slot = slot;
    this.end = end;
    this.target = branch == null ? UNKNOWN_TARGET : targetOf(branch, body);
    List<GuestInstruction> instructions = new ArrayList<>(body);
    if (branch != null) {
      instructions.add(branch);
    }
    if (slot != null) {
      instructions.add(slot);
    }
    int count = 0;
    int cycles = 1; // A taken branch may cost one more.
    int read = 0;
    int written = 0;
    boolean stores = false;
    int fromStack = 0;
    int toStack = 0;
    for (GuestInstruction instruction : instructions) {
      Instruction in = instruction.decoded();
      count +=
          in.operation == Operation.DIV1 && worstStall == 0
              ? 0
              : 1 + Integer.bitCount(in.registerList);
      cycles += in.cycles + worstStall * (1 + instruction.loads() + instruction.stores());
      read |= Slots.readBy(instruction) & ~written;
      written |= Slots.writtenBy(in);
      AccessHint hint = instruction.hint();
      if (hint != null) {
        ranges.add(hint.range());
      }
      stores |= instruction.stores() > 0 || instruction.slow();
      fromStack +=
          instruction.usesStackWords() && instruction.hint() == null ? instruction.loads() : 0;
      toStack +=
          instruction.usesStackWords() && instruction.hint() == null ? instruction.stores() : 0;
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
  public boolean isEmpty() {
    return end == start;
  }

  public int branchCycles(boolean taken) {
    if (branch != null && branch.decoded().operation.isException()) {
      return branch.decoded().cycles;
    }
    return taken && slot == null ? 2 : 1;
  }

  /** Whether it ends in a CALL or an INT, after which the code normally comes back to its end. */
  public boolean isCall() {
    return branch != null
        && (branch.decoded().operation == Operation.CALL
            || branch.decoded().operation == Operation.CALL_INDIRECT
            || branch.decoded().operation == Operation.INT);
  }

  /** Whether it ends in RET or RETI. */
  public boolean isReturn() {
    return branch != null
        && (branch.decoded().ri == Reg.RP || branch.decoded().operation == Operation.RETI);
  }

  /** GCC calls and jumps far by loading the target into a register just before. */
  private static int targetOf(GuestInstruction branch, List<GuestInstruction> body) {
    Instruction in = branch.decoded();
    if (in.operation == Operation.BRANCH || in.operation == Operation.CALL) {
      return branch.pc() + in.displacement;
    }
    for (int i = body.size() - 1; i >= 0; i--) {
      GuestInstruction instruction = body.get(i);
      if ((instruction.decoded().registersWritten() & (1 << in.ri)) != 0) {
        return instruction.decoded().operation == Operation.MOVE_LONG
            ? instruction.constant() & ~1
            : UNKNOWN_TARGET;
      }
    }
    return UNKNOWN_TARGET;
  }
}
