package org.frsim.debug.code;

import static org.objectweb.asm.Opcodes.POP;

import java.util.OptionalInt;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/** Recognises short, fixed sequences of instructions. */
public final class Idioms {
  /** A prologue saves at most R0 to R14, MDH and MDL before RP. */
  private static final int MAX_PUSHES = 17;

  private Idioms() {}

  /** The constant of the LDI:20 or LDI:32 at the address. */
  public static int longConstant(CodeMemory memory, int address) {
    Instruction in = memory.instructionAt(address);
    int first = memory.peek(address + 2, 2);
    return in.longConstant(in.length == 4 ? first : first << 16 | memory.peek(address + 4, 2));
  }

  /**
   * Whether a compiled function's prologue starts here. Both GCC's and Softune's are some pushes,
   * followed by a push of RP or by ENTER.
   */
  public static boolean isPrologue(CodeMemory memory, int address) {
    for (int pushes = 0; pushes <= MAX_PUSHES; pushes++) {
      Instruction in = memory.instructionAt(address + 2 * pushes);
      if (savesReturnAddress(in) || (in.operation == Operation.ENTER && in.immediate > 0)) {
        return true;
      } else if (!isPush(in)) {
        break;
      }
    }
    return false;
  }

  /** The first of the pushes that lead up to the instruction at the address. */
  public static int firstPushBefore(CodeMemory memory, int address) {
    int start = address;
    while (address - start < 2 * MAX_PUSHES && isPush(memory.instructionAt(start - 2))) {
      start -= 2;
    }
    return start;
  }

  public static boolean savesReturnAddress(Instruction in) {
    return in.operation == Operation.PUSH && in.ri == Reg.RP;
  }

  /** The address of the call that would return here, if there is one. */
  public static OptionalInt callBefore(CodeMemory memory, int returnAddress) {
    for (int back = 2; back <= 4 && returnAddress % 2 == 0; back += 2) {
      Instruction in = memory.instructionAt(returnAddress - back);
      if (Transfers.isCall(in) && in.isDelayed == (back == 4)) {
        return OptionalInt.of(returnAddress - back);
      }
    }
    return OptionalInt.empty();
  }

  /** Whether it gives a stack pointer a new value, as opposed to moving it along its stack. */
  public static boolean loadsStackPointer(Instruction in) {
    return switch (in.operation) {
      case MOVE, MOVE_LONG, LOAD, POP -> in.ri == Reg.SP;
      case MOVE_SYSTEM, POP_SYSTEM -> in.ri == Reg.SSP || in.ri == Reg.USP;
      case POP_MANY -> (in.registerList & 1 << Reg.SP) != 0;
      default -> false;
    };
  }

  private static boolean isPush(Instruction in) {
    return in.operation == Operation.PUSH
        || (in.operation == Operation.PUSH_MANY && in.registerList != 0);
  }
}
