package org.frsim.debug.code;

import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/** Follows code from one instruction to those that can come next in the same function. */
public final class Flow {
  private static final int MAX_CASES = 1024;
  private static final int MAX_CASE_DISTANCE = 64 << 10;

  /** Is told what comes after an instruction. Each call gets a state of its own. */
  public interface Visitor {
    /** The code runs on into the next instruction. */
    void fallsThrough(int address, AbstractFrameState state);

    void jumps(int address, AbstractFrameState state);

    /** The state is the one after the callee has returned. */
    void calls(long target, int returnAddress, AbstractFrameState state);

    /** For RETI, the state is the one before it, and the target is the word that it pops first. */
    void returns(boolean fromHandler, long target, AbstractFrameState state);

    /** The state before a delay slot, which is followed along with its branch. */
    default void atDelaySlot(int address, AbstractFrameState state) {}

    /** A jump through a register that holds no constant. A table's cases are reported as jumps. */
    default void jumpsIndirectly(AbstractFrameState state) {}
  }

  private Flow() {}

  public static void follow(CodeMemory memory, int pc, AbstractFrameState before, Visitor visitor) {
    Instruction in = memory.instructionAt(pc);
    long target = before.get(in.ri);
    AbstractFrameState state = before.copy();
    state.apply(in, pc);
    int next = pc + in.length;
    if (in.isDelayed) {
      visitor.atDelaySlot(next, state.copy());
      state.apply(memory.instructionAt(next), next);
      next += 2;
    }
    switch (in.operation) {
      case BRANCH -> {
        if (in.condition != Condition.NO) {
          visitor.jumps(pc + in.displacement, state.copy());
        }
        if (in.condition != Condition.RA) {
          visitor.fallsThrough(next, state);
        }
      }
      case CALL, CALL_INDIRECT -> {
        state.returnFromCall();
        boolean direct = in.operation == Operation.CALL;
        visitor.calls(direct ? AbstractValue.constant(pc + in.displacement) : target, next, state);
      }
      case JUMP -> {
        if (in.ri == Reg.RP || target == AbstractValue.of(Reg.RP, 0)) {
          visitor.returns(false, target, state);
        } else if (AbstractValue.isConstant(target)) {
          visitor.jumps(AbstractValue.offset(target) & ~1, state);
        } else {
          if (AbstractValue.base(target) == AbstractValue.TABLE_ENTRY) {
            followCases(memory, pc, AbstractValue.offset(target), state, visitor);
          }
          visitor.jumpsIndirectly(state);
        }
      }
      case RETI -> visitor.returns(true, state.stackWord(0), state);
      default -> visitor.fallsThrough(next, state);
    }
  }

  /**
   * With no range check to give its length, a table ends at the first entry that lies outside the
   * function, as told by the prologues on either side of the jump.
   */
  private static void followCases(
      CodeMemory memory, int jump, int table, AbstractFrameState state, Visitor visitor) {
    boolean checked = state.cases() > 0 && state.cases() <= MAX_CASES;
    int before = checked ? MAX_CASE_DISTANCE : distanceToPrologue(memory, jump, -2);
    int after = checked ? MAX_CASE_DISTANCE : distanceToPrologue(memory, jump, 2);
    for (int i = 0; i < (checked ? state.cases() : MAX_CASES); i++) {
      int target = memory.peek(table + 4 * i, 4);
      int distance = target - jump;
      if (target % 2 != 0 || distance <= -before || distance >= after || !memory.contains(target)) {
        return;
      }
      visitor.jumps(target, state.copy());
    }
  }

  private static int distanceToPrologue(CodeMemory memory, int from, int step) {
    int distance = step;
    while (Math.abs(distance) < MAX_CASE_DISTANCE
        && memory.contains(from + distance)
        && !Idioms.savesReturnAddress(memory.instructionAt(from + distance))) {
      distance += step;
    }
    return step < 0 ? -distance : Idioms.firstPushBefore(memory, from + distance) - from;
  }
}
