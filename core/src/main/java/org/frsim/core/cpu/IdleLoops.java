package org.frsim.core.cpu;

import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;

/** Recognises a branch to itself, alone or with a NOP in its delay slot. */
public final class IdleLoops {
  private IdleLoops() {}

  /**
   * Whether the PC is still at such a loop. DMA or a debugger may have changed the code or the
   * flags since it last ran.
   */
  public static boolean closesAt(Cpu cpu, Bus bus) {
    Instruction in = Instruction.decode(bus.peek(cpu.pc, 2));
    return isBranchToItself(in)
        && ((in.truthTable >>> cpu.flags) & 1) != 0
        && in.isDelayed == (cpu.idleLoopLength == 2)
        && (!in.isDelayed || bus.peek(cpu.pc + 2, 2) == Instruction.NOP_WORD);
  }

  public static boolean isBranchToItself(Instruction in) {
    return in.operation == Operation.BRANCH && in.displacement == 0;
  }
}
