package org.frsim.core.jit.plan;

import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/**
 * One instruction at its address.
 *
 * @param constant the whole constant of LDI:20 and LDI:32
 * @param slow whether its accesses go through the bus, because one has reached a device
 * @param hint where its accesses are expected to fall, if that can be predicted
 */
public record GuestInstruction(
    int pc, Instruction decoded, int constant, boolean slow, @Nullable AccessHint hint) {
  public int next() {
    return pc + decoded.length;
  }

  public int loads() {
    return decoded.loads();
  }

  public int stores() {
    return decoded.stores();
  }

  /** Whether all that it accesses is words at fixed offsets from R15, as fast accesses. */
  public boolean usesStackWords() {
    return !slow
        && switch (decoded.operation) {
          case PUSH, POP, PUSH_MANY, POP_MANY, ENTER, PUSH_SYSTEM, POP_SYSTEM, RETI -> true;
          case LOAD, STORE -> decoded.base == Reg.SP && decoded.size == 4;
          default -> false;
        };
  }

  /** The distance from its address operand, or from R15, to the lowest address that it accesses. */
  public int lowestAccess() {
    boolean pushes =
        decoded.operation.group == Operation.Group.STACK
            || decoded.operation == Operation.PUSH_SYSTEM;
    return pushes ? -4 * stores() : 0;
  }

  public boolean isDivision() {
    return decoded.operation.group == Operation.Group.DIVISION;
  }
}
