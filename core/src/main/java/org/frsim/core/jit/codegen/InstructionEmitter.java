package org.frsim.core.jit.codegen;

import org.frsim.core.jit.plan.GuestInstruction;

/** Writes the bytecode for some groups of operations. */
interface InstructionEmitter {
  void translate(GuestInstruction instruction);
}
