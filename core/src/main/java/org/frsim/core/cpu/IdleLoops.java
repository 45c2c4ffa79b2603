package org.frsim.core.cpu;

import java.util.ArrayList;
import java.util.List;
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

  /** One iteration of the loop at the PC. */
  public static Timing.Path turnAt(Cpu cpu, Bus bus, Timing timing) {
    List<Timing.Executed> iteration = new ArrayList<>();
    for (int pc = cpu.pc; iteration.size() < cpu.idleLoopLength; pc += 2) {
      iteration.add(new Timing.Executed(pc, bus.peek(pc, 2), List.of()));
    }
    return timing.pathOf(iteration);
  }

  public static boolean isBranchToItself(Instruction in) {
    return in.operation == Operation.BRANCH && in.displacement == 0;
  }
}
