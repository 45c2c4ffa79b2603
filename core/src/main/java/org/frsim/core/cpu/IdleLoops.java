package org.frsim.core.cpu;

import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Instruction;

/** Recognises a branch to itself, alone or with a NOP in its delay slot. */
public final class IdleLoops {
  private IdleLoops() {}

  /**
   * Whether the code at the PC, which has just been such a loop of this many instructions, still
   * is: DMA or a debugger may have changed the code or the registers since.
   */
  public static boolean closesAt(Cpu cpu, Bus bus, int length) {
    if (bus.codeIndex(cpu.pc) < 0 || bus.codeIndex(cpu.pc + 2) < 0) {
      return false;
    }
    Instruction in = Instruction.decode(bus.peek(cpu.pc, 2));
    boolean toItself =
        switch (in.operation) {
          case BRANCH -> in.displacement == 0 && ((in.truthTable >>> cpu.flags) & 1) != 0;
          case JUMP -> (cpu.r[in.ri] & ~1) == cpu.pc;
          default -> false;
        };
    return toItself
        && in.isDelayed == (length == 2)
        && (length == 1 || bus.peek(cpu.pc + 2, 2) == Instruction.NOP_WORD);
  }
}
