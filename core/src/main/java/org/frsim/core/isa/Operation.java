package org.frsim.core.isa;

/**
 * What an instruction does, whatever its addressing mode. "Source" is {@code rj + immediate} and
 * "address" is {@code base + index + displacement}, in the terms of {@link Instruction}.
 */
public enum Operation {
  NOP,
  ADD,
  ADD_CARRY,
  SUBTRACT,
  SUBTRACT_CARRY,
  SUBTRACT_NO_FLAGS,
  AND,
  OR,
  EOR,
  SHIFT_LEFT,
  SHIFT_RIGHT,
  SHIFT_RIGHT_SIGNED,
  EXTEND_SIGNED,
  EXTEND_UNSIGNED,
  MULTIPLY,
  MULTIPLY_UNSIGNED,
  MULTIPLY_HALF,
  MULTIPLY_HALF_UNSIGNED,
  DIV0S,
  DIV0U,
  DIV1,
  DIV2,
  DIV3,
  DIV4S,

  MOVE,
  /** LDI:20 and LDI:32, whose constant continues in the following words. */
  MOVE_LONG,
  ADD_NO_FLAGS,
  COMPARE,

  LOAD,
  STORE,
  PUSH,
  POP,
  PUSH_MANY,
  POP_MANY,
  ENTER,
  LEAVE,
  AND_MEMORY,
  OR_MEMORY,
  EOR_MEMORY,
  TEST_MEMORY,
  EXCHANGE,
  /** From the direct address to where ri points, which then moves on. */
  COPY_FROM_DIRECT,
  /** From where ri points, which then moves on, to the direct address. */
  COPY_TO_DIRECT,
  PUSH_DIRECT,

  /** To a relative target, if the condition holds. */
  BRANCH,
  /** To a relative target. */
  CALL,
  /** To the address in ri, which for RET is RP. */
  JUMP,
  CALL_INDIRECT,

  /** A move, push or pop of PS, SSP or USP, which can switch stacks or unmask interrupts. */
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
  UNDEFINED;

  /** Whether it works on registers alone, and is more than a move, a comparison or an ADDN. */
  @SuppressWarnings("EnumOrdinal") // Quicker than compareTo, and the interpreter asks often.
  public boolean isArithmetic() {
    return ordinal() < MOVE.ordinal();
  }

  public boolean isBranch() {
    return this == BRANCH || this == CALL || this == JUMP || this == CALL_INDIRECT;
  }

  /** Whether it enters or leaves an exception handler. */
  public boolean isException() {
    return compareTo(INT) >= 0;
  }

  /** Whether it works on the processor's mode, rather than on a program's data. */
  public boolean isSystem() {
    return compareTo(MOVE_SYSTEM) >= 0;
  }
}
