package org.frsim.core.jit.plan;

import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;

/**
 * The values that compiled code keeps in locals: the {@link Reg} numbers, then the flags' parts.
 */
public final class Slots {
  public static final int DIVISION_SIGNS = 25;
  public static final int KIND = 26;
  public static final int A = 27;
  public static final int B = 28;
  public static final int RESULT = 29;
  public static final int CARRY = 30;
  public static final int OVERFLOW = 31;
  public static final int COUNT = 32;

  private static final String[] FIELDS = new String[COUNT];

  static {
    for (int register = 0; register < Reg.COUNT; register++) {
      FIELDS[register] = Reg.name(register);
    }
    String[] rest = {"divisionSigns", "kind", "a", "b", "result", "carry", "overflow"};
    System.arraycopy(rest, 0, FIELDS, DIVISION_SIGNS, rest.length);
  }

  private Slots() {}

  /** The field of {@link JitState} that holds it. */
  public static String field(int slot) {
    return FIELDS[slot];
  }

  public static int flagSlotsWrittenBy(Instruction in) {
    int kind = 1 << KIND;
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
      case NOP,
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
          MOVE_SYSTEM,
          PUSH_SYSTEM,
          POP_SYSTEM,
          AND_CCR,
          OR_CCR,
          SET_ILM,
          INT,
          INTE,
          RETI,
          COPROCESSOR,
          UNDEFINED ->
          0;
    };
  }
}
