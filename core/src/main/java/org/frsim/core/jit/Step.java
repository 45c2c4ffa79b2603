package org.frsim.core.jit;

import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;

/**
 * One instruction at its address.
 *
 * @param constant the whole constant of LDI:20 and LDI:32
 * @param slow whether its accesses go through the bus, because one has reached a device
 */
record Step(int pc, Instruction in, int constant, boolean slow) {
  int next() {
    return pc + in.length;
  }

  int loads() {
    return switch (in.operation) {
      case LOAD, POP, LEAVE, TEST_MEMORY -> 1;
      case AND_MEMORY, OR_MEMORY, EOR_MEMORY, EXCHANGE -> 1;
      case COPY_FROM_DIRECT, COPY_TO_DIRECT, PUSH_DIRECT -> 1;
      case POP_MANY -> Integer.bitCount(in.registerList);
      default -> 0;
    };
  }

  int stores() {
    return switch (in.operation) {
      case STORE, PUSH, ENTER -> 1;
      case AND_MEMORY, OR_MEMORY, EOR_MEMORY, EXCHANGE -> 1;
      case COPY_FROM_DIRECT, COPY_TO_DIRECT, PUSH_DIRECT -> 1;
      case PUSH_MANY -> Integer.bitCount(in.registerList);
      default -> 0;
    };
  }

  /** Whether all that it accesses is words at fixed offsets from R15, as fast accesses. */
  boolean usesStackWords() {
    return !slow
        && switch (in.operation) {
          case PUSH, POP, PUSH_MANY, POP_MANY, ENTER -> true;
          case LOAD, STORE -> in.base == Reg.SP && in.size == 4;
          default -> false;
        };
  }

  boolean isDivision() {
    return switch (in.operation) {
      case DIV0S, DIV0U, DIV1, DIV2, DIV3, DIV4S -> true;
      default -> false;
    };
  }
}
