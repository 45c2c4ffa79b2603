package org.frsim.core.jit;

import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;

/**
 * The values that compiled code keeps in locals: the {@link Reg} numbers, then the flags' parts.
 */
final class Slots {
  static final int DIVISION_SIGNS = 25;
  static final int KIND = 26;
  static final int A = 27;
  static final int B = 28;
  static final int RESULT = 29;
  static final int CARRY = 30;
  static final int OVERFLOW = 31;
  static final int COUNT = 32;

  private static final String[] FIELDS = new String[COUNT];

  static {
    for (int register = 0; register < Reg.COUNT; register++) {
      FIELDS[register] = Reg.name(register);
    }
    String[] rest = {"divisionSigns", "kind", "a", "b", "result", "carry", "overflow"};
    System.arraycopy(rest, 0, FIELDS, DIVISION_SIGNS, rest.length);
  }

  private Slots() {}

  /** The field of {@link Frame} that holds it. */
  static String field(int slot) {
    return FIELDS[slot];
  }

  static int flagSlotsWrittenBy(Instruction in) {
    int kind = 1 << KIND;
    return switch (in.operation) {
      case ADD, SUBTRACT, COMPARE -> kind | (1 << A) | (1 << B);
      case ADD_CARRY, SUBTRACT_CARRY -> kind | (1 << A);
      case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> kind | (1 << RESULT) | (1 << CARRY);
      case MULTIPLY, MULTIPLY_UNSIGNED -> kind | (1 << RESULT) | (1 << OVERFLOW);
      case DIV0S, DIV0U, DIV1, DIV2, DIV3, DIV4S ->
          kind | (1 << A) | (1 << DIVISION_SIGNS) | (1 << Reg.MDH) | (1 << Reg.MDL);
      default -> in.flagsChanged == 0 ? 0 : kind | (1 << RESULT);
    };
  }
}
