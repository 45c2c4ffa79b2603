package org.frsim.debug.code;

import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/** The instructions by which functions are entered and left. */
public final class Transfers {
  private Transfers() {}

  public static boolean isCall(Instruction in) {
    return in.operation == Operation.CALL || in.operation == Operation.CALL_INDIRECT;
  }

  public static boolean isReturn(Instruction in) {
    return in.operation == Operation.RETI || (in.operation == Operation.JUMP && in.ri == Reg.RP);
  }

  /** Where a call or trap at the address comes back to. */
  public static int returnAddress(Instruction in, int pc) {
    return pc + in.length + (in.isDelayed ? 2 : 0);
  }
}
