package org.frsim.debug.code;

import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.debug.code.FunctionAnalysis.Trait;

/** Tells a function from data that happens to decode, and from a stray piece of a function. */
final class Plausibility {
  /** R0 to R3, R8 to R11 and R14: no argument comes in them, so a function only saves them. */
  private static final int NOT_INPUTS = 0x4F0F;

  private static final int MIN_INSTRUCTIONS_WITHOUT_EXIT = 4;

  private Plausibility() {}

  /** {@code mayShareFrame} allows the tail of a handler, which pops what its head has pushed. */
  static boolean isWholeFunction(
      FunctionAnalysis analysis, CodeMemory memory, boolean mayShareFrame) {
    boolean handler = analysis.has(Trait.HAS_RETI);
    if (analysis.has(Trait.REACHES_DATA)
        || analysis.has(Trait.LEAVES_FRAME)
        || (analysis.has(Trait.SHARES_FRAME) && !(handler && mayShareFrame))) {
      return false;
    }
    for (int address : analysis.instructions()) {
      Instruction in = memory.instructionAt(address);
      AbstractFrameState state = Objects.requireNonNull(analysis.at(address));
      if (in.operation == Operation.COPROCESSOR
          || in.word == 0xFFFF
          || (in.isDelayed && !memory.instructionAt(address + 2).fitsDelaySlot)
          || (!analysis.has(Trait.SHARES_FRAME) && usesUnsetRegister(in, state))
          || (!in.operation.isBranch() && analysis.tailCalls().contains(address + in.length))) {
        return false;
      }
    }
    return handler
        || analysis.has(Trait.RETURNS)
        || !analysis.tailCalls().isEmpty()
        || analysis.instructions().size() >= MIN_INSTRUCTIONS_WITHOUT_EXIT;
  }

  /** The targets of its tail calls and relative calls, which random data is full of. */
  static Set<Integer> nearTargets(FunctionAnalysis analysis, CodeMemory memory) {
    Set<Integer> targets = new TreeSet<>(analysis.tailCalls());
    for (int address : analysis.instructions()) {
      Instruction in = memory.instructionAt(address);
      if (in.operation == Operation.CALL) {
        targets.add(address + in.displacement);
      }
    }
    return targets;
  }

  /** Text, for one, reads as loads and stores through R14. */
  private static boolean usesUnsetRegister(Instruction in, AbstractFrameState state) {
    int used =
        switch (in.operation) {
          case PUSH, PUSH_MANY, ENTER -> 0;
          case STORE -> 1 << in.base | 1 << in.index;
          // With the same register twice, these clear it.
          case EOR, SUBTRACT -> in.ri == in.rj ? 0 : in.registersRead();
          default -> in.registersRead();
        };
    for (int rest = used & NOT_INPUTS; rest != 0; rest &= rest - 1) {
      int register = Integer.numberOfTrailingZeros(rest);
      if (AbstractValue.base(state.get(register)) == register) {
        return true;
      }
    }
    return false;
  }
}
