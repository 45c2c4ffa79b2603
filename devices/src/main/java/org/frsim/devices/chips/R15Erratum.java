package org.frsim.devices.chips;

import org.frsim.core.cpu.Erratum;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.rules.RuleChecker;
import org.frsim.devices.ChipRule;

/** MB91403 manual 1.5.5.2: a read-modify-write instruction stores a wrong value if given R15. */
public final class R15Erratum implements Erratum {
  @Override
  public boolean affects(Instruction instruction) {
    return (instruction.operation == Operation.EXCHANGE ? instruction.ri : instruction.rj)
        == Reg.SP;
  }

  @Override
  public void report(Instruction instruction, RuleChecker rules) {
    rules.broken(
        ChipRule.R15_SOURCE,
        "MB91403 manual 1.5.5.2",
        instruction.mnemonic() + " stores a wrong value for R15 on the chip");
  }
}
