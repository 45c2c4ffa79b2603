package org.frsim.core.isa;

import java.util.List;

/**
 * One row of the instruction table.
 *
 * @param pattern the first word with every operand bit clear
 * @param size the bytes that it reads from or writes to memory, or extends from
 * @param cycles the cost with no waits; for a conditional branch, when not taken
 * @param flags the bits of NZVC that it changes
 */
record Opcode(
    String mnemonic,
    int pattern,
    Operation operation,
    int size,
    int cycles,
    int flags,
    Condition condition,
    List<Operand> operands) {

  boolean isDelayed() {
    return mnemonic.endsWith(":d");
  }

  int operandBits() {
    int bits = 0;
    for (Operand operand : operands) {
      bits |= operand.mask;
    }
    return bits;
  }

  int length() {
    if (operands.contains(Operand.I32)) {
      return 6;
    }
    return operands.contains(Operand.I20) || operation == Operation.COPROCESSOR ? 4 : 2;
  }
}
