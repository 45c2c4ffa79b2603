package org.frsim.core.jit.plan;

import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/**
 * The values that compiled code keeps in locals: the {@link Reg} numbers, then the flags' parts.
 */
public final class Slots {
  /** {@link org.frsim.core.cpu.Cpu#mode}. It takes the slot of PS, whose other bits are apart. */
  public static final int MODE = Reg.PS;

  /** Whichever of SSP and USP is not R15 at present. */
  public static final int OTHER_STACK_POINTER = Reg.SSP;

  public static final int DIVISION_SIGNS = 25;
  public static final int KIND = 26;
  public static final int A = 27;
  public static final int B = 28;
  public static final int RESULT = 29;
  public static final int CARRY = 30;
  public static final int OVERFLOW = 31;
  public static final int COUNT = 32;

  private static final int BANKED_REGISTERS = (1 << Reg.SSP) | (1 << Reg.USP);
  private static final int STACK_POINTERS = (1 << Reg.SP) | (1 << OTHER_STACK_POINTER);
  private static final String[] FIELDS = new String[COUNT];

  static {
    for (int register = 0; register < Reg.COUNT; register++) {
      FIELDS[register] = Reg.name(register);
    }
    FIELDS[MODE] = "mode";
    FIELDS[OTHER_STACK_POINTER] = "otherStackPointer";
    String[] rest = {"divisionSigns", "kind", "a", "b", "result", "carry", "overflow"};
    System.arraycopy(rest, 0, FIELDS, DIVISION_SIGNS, rest.length);
  }

  private Slots() {}

  /** The field of {@code JitState} that holds it. */
  public static String field(int slot) {
    return FIELDS[slot];
  }

  /** The slots that an instruction reads, leaving out those of the flags. */
  public static int readBy(GuestInstruction instruction) {
    Instruction in = instruction.decoded();
    int slots = in.registersRead() & ~BANKED_REGISTERS;
    if (in.operation.isSystem()) {
      slots |= 1 << MODE;
      slots |= involvesBothStacks(in) ? STACK_POINTERS : 0;
      slots |= (in.registersRead() & (1 << Reg.PS)) != 0 ? 1 << DIVISION_SIGNS : 0;
    }
    return instruction.slow() && instruction.stores() > 0 ? slots | (1 << MODE) : slots;
  }

  /** The slots that an instruction may write. */
  public static int writtenBy(Instruction in) {
    int slots = (in.registersWritten() & ~BANKED_REGISTERS) | otherSlotsWrittenBy(in);
    return in.operation.isSystem() && involvesBothStacks(in) ? slots | STACK_POINTERS : slots;
  }

  /** Whether the constant of an ANDCCR or ORCCR touches any of NZVC. */
  public static boolean changesFlags(Instruction in) {
    return (in.immediate & Condition.ALL_FLAGS)
        != (in.operation == Operation.AND_CCR ? Condition.ALL_FLAGS : 0);
  }

  /** Whether a system instruction may swap the stack pointers, or names one that may not be R15. */
  private static boolean involvesBothStacks(Instruction in) {
    if (in.operation == Operation.AND_CCR || in.operation == Operation.OR_CCR) {
      return ((in.immediate & Cpu.S_FLAG) != 0) == (in.operation == Operation.OR_CCR);
    }
    return in.operation.isException()
        || (in.registersWritten() & (1 << Reg.PS)) != 0
        || ((in.registersRead() | in.registersWritten()) & BANKED_REGISTERS) != 0;
  }

  private static int otherSlotsWrittenBy(Instruction in) {
    int kind = 1 << KIND;
    int wholePs = kind | (1 << A) | (1 << DIVISION_SIGNS) | (1 << MODE);
    return switch (in.operation) {
      case ADD, SUBTRACT, COMPARE -> kind | (1 << A) | (1 << B);
      case ADD_CARRY, SUBTRACT_CARRY -> kind | (1 << A);
      case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> kind | (1 << RESULT) | (1 << CARRY);
      case MULTIPLY, MULTIPLY_UNSIGNED -> kind | (1 << RESULT) | (1 << OVERFLOW);
      case DIV0S, DIV0U, DIV1, DIV2, DIV3, DIV4S ->
          kind | (1 << A) | (1 << DIVISION_SIGNS) | (1 << Reg.MDH) | (1 << Reg.MDL);
      case AND,
          OR,
          EOR,
          MULTIPLY_HALF,
          MULTIPLY_HALF_UNSIGNED,
          AND_MEMORY,
          OR_MEMORY,
          EOR_MEMORY,
          TEST_MEMORY ->
          in.flagsChanged == 0 ? 0 : kind | (1 << RESULT);
      case AND_CCR, OR_CCR -> (1 << MODE) | (changesFlags(in) ? kind | (1 << A) : 0);
      case SET_ILM, INT -> 1 << MODE;
      case MOVE_SYSTEM, POP_SYSTEM -> in.ri == Reg.PS ? wholePs : 0;
      case RETI -> wholePs;
      case NOP,
          SEARCH_ZERO,
          SEARCH_ONE,
          SEARCH_CHANGE,
          SUBTRACT_NO_FLAGS,
          EXTEND_SIGNED,
          EXTEND_UNSIGNED,
          MOVE,
          MOVE_LONG,
          ADD_NO_FLAGS,
          LOAD,
          STORE,
          COPY_FROM_DIRECT,
          COPY_TO_DIRECT,
          PUSH_DIRECT,
          PUSH,
          POP,
          PUSH_MANY,
          POP_MANY,
          ENTER,
          LEAVE,
          EXCHANGE,
          BRANCH,
          CALL,
          JUMP,
          CALL_INDIRECT,
          PUSH_SYSTEM,
          INTE,
          COPROCESSOR,
          UNDEFINED ->
          0;
    };
  }
}
