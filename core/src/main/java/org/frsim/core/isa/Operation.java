package org.frsim.core.isa;

/**
 * What an instruction does, whatever its addressing mode. "Source" is {@code rj + immediate} and
 * "address" is {@code base + index + displacement}, in the terms of {@link Instruction}. Each
 * constant states its group, and how many data reads and writes it makes.
 */
public enum Operation {
  NOP(Group.ARITHMETIC, 0, 0),
  ADD(Group.ARITHMETIC, 0, 0),
  ADD_CARRY(Group.ARITHMETIC, 0, 0),
  SUBTRACT(Group.ARITHMETIC, 0, 0),
  SUBTRACT_CARRY(Group.ARITHMETIC, 0, 0),
  SUBTRACT_NO_FLAGS(Group.ARITHMETIC, 0, 0),
  AND(Group.ARITHMETIC, 0, 0),
  OR(Group.ARITHMETIC, 0, 0),
  EOR(Group.ARITHMETIC, 0, 0),
  SHIFT_LEFT(Group.ARITHMETIC, 0, 0),
  SHIFT_RIGHT(Group.ARITHMETIC, 0, 0),
  SHIFT_RIGHT_SIGNED(Group.ARITHMETIC, 0, 0),
  EXTEND_SIGNED(Group.ARITHMETIC, 0, 0),
  EXTEND_UNSIGNED(Group.ARITHMETIC, 0, 0),
  MULTIPLY(Group.ARITHMETIC, 0, 0),
  MULTIPLY_UNSIGNED(Group.ARITHMETIC, 0, 0),
  MULTIPLY_HALF(Group.ARITHMETIC, 0, 0),
  MULTIPLY_HALF_UNSIGNED(Group.ARITHMETIC, 0, 0),
  /** The FR80's bit searches: the distance from the top bit to the first such bit, or 32. */
  SEARCH_ZERO(Group.ARITHMETIC, 0, 0),
  SEARCH_ONE(Group.ARITHMETIC, 0, 0),
  /** The first bit that differs from the top one. */
  SEARCH_CHANGE(Group.ARITHMETIC, 0, 0),
  DIV0S(Group.DIVISION, 0, 0),
  DIV0U(Group.DIVISION, 0, 0),
  DIV1(Group.DIVISION, 0, 0),
  DIV2(Group.DIVISION, 0, 0),
  DIV3(Group.DIVISION, 0, 0),
  DIV4S(Group.DIVISION, 0, 0),

  MOVE(Group.ARITHMETIC, 0, 0),
  /** LDI:20 and LDI:32, whose constant continues in the following words. */
  MOVE_LONG(Group.ARITHMETIC, 0, 0),
  ADD_NO_FLAGS(Group.ARITHMETIC, 0, 0),
  COMPARE(Group.ARITHMETIC, 0, 0),

  LOAD(Group.TRANSFER, 1, 0),
  STORE(Group.TRANSFER, 0, 1),
  PUSH(Group.STACK, 0, 1),
  POP(Group.STACK, 1, 0),
  PUSH_MANY(Group.STACK, 0, 1),
  POP_MANY(Group.STACK, 1, 0),
  ENTER(Group.STACK, 0, 1),
  LEAVE(Group.STACK, 1, 0),
  AND_MEMORY(Group.READ_MODIFY_WRITE, 1, 1),
  OR_MEMORY(Group.READ_MODIFY_WRITE, 1, 1),
  EOR_MEMORY(Group.READ_MODIFY_WRITE, 1, 1),
  TEST_MEMORY(Group.READ_MODIFY_WRITE, 1, 0),
  EXCHANGE(Group.READ_MODIFY_WRITE, 1, 1),
  /** Copies from the direct address to where ri points, and increments ri. */
  COPY_FROM_DIRECT(Group.TRANSFER, 1, 1),
  /** Copies from where ri points to the direct address, and increments ri. */
  COPY_TO_DIRECT(Group.TRANSFER, 1, 1),
  PUSH_DIRECT(Group.TRANSFER, 1, 1),

  /** To a relative target, if the condition holds. */
  BRANCH(Group.BRANCH, 0, 0),
  /** To a relative target. */
  CALL(Group.BRANCH, 0, 0),
  /** To the address in ri, which for RET is RP. */
  JUMP(Group.BRANCH, 0, 0),
  CALL_INDIRECT(Group.BRANCH, 0, 0),

  /** A move, push or pop of PS, SSP or USP, which can switch stacks or unmask interrupts. */
  MOVE_SYSTEM(Group.MODE, 0, 0),
  PUSH_SYSTEM(Group.MODE, 0, 1),
  POP_SYSTEM(Group.MODE, 1, 0),
  AND_CCR(Group.MODE, 0, 0),
  OR_CCR(Group.MODE, 0, 0),
  SET_ILM(Group.MODE, 0, 0),
  INT(Group.EXCEPTION, 1, 2),
  INTE(Group.EXCEPTION, 1, 2),
  RETI(Group.EXCEPTION, 2, 0),
  COPROCESSOR(Group.EXCEPTION, 1, 2),
  UNDEFINED(Group.EXCEPTION, 1, 2);

  /** The families of operations. Each engine hands a family to one class or method. */
  public enum Group {
    /** Works on registers alone. */
    ARITHMETIC,
    /** One step of a division. */
    DIVISION,
    /** A load, a store, or a copy to or from a direct address. */
    TRANSFER,
    STACK,
    /** Reads an operand in memory, and writes it back unless it only tests it. */
    READ_MODIFY_WRITE,
    BRANCH,
    /** Reads or changes PS or a banked stack pointer. */
    MODE,
    /** Enters or leaves an exception handler. */
    EXCEPTION
  }

  public final Group group;

  /** The data reads and writes that it makes; for LDM and STM, those for each register. */
  final int loads;

  final int stores;

  Operation(Group group, int loads, int stores) {
    this.group = group;
    this.loads = loads;
    this.stores = stores;
  }

  public boolean isBranch() {
    return group == Group.BRANCH;
  }

  /** Whether it enters or leaves an exception handler. */
  public boolean isException() {
    return group == Group.EXCEPTION;
  }

  /** Whether it works on the processor's mode, rather than on a program's data. */
  public boolean isSystem() {
    return group == Group.MODE || group == Group.EXCEPTION;
  }

  /** For a switch over one group, to throw for an operation that it does not implement. */
  public IllegalStateException unhandled() {
    return new IllegalStateException("no implementation of " + this + " here");
  }
}
