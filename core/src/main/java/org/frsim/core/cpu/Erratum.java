package org.frsim.core.cpu;

import org.frsim.core.isa.Instruction;
import org.frsim.core.rules.RuleChecker;

/** A defect of one chip's CPU. An affected instruction runs as the manual says, and is reported. */
public interface Erratum {
  /** Asked only about read-modify-write instructions, so that the others pay nothing. */
  boolean affects(Instruction instruction);

  /** Called each time an affected instruction is about to run. */
  void report(Instruction instruction, RuleChecker rules);
}
