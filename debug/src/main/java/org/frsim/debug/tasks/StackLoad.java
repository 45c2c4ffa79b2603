package org.frsim.debug.tasks;

import static org.objectweb.asm.Opcodes.POP;

import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.AbstractFrameState;
import org.frsim.debug.code.CodeMemory;
import org.frsim.debug.code.Idioms;
import org.frsim.debug.stack.CallFrame;

/**
 * One run of an instruction that gives a stack pointer a new value. It holds both stack pointers as
 * they were before it, which is all that is needed to find the task that it left.
 *
 * @param next the address of the instruction after it
 * @param userStack whether R15 is the user stack pointer at this instruction
 * @param loadsUsp whether it loads USP, rather than SSP
 */
record StackLoad(int next, boolean userStack, boolean loadsUsp, int ssp, int usp) {
  /** The instruction at the PC. */
  static StackLoad at(Cpu cpu, Instruction in) {
    return at(cpu.pc, in, (cpu.get(Reg.PS) & AbstractFrameState.S_FLAG) != 0, cpu);
  }

  /** An instruction elsewhere, as if it ran with the CPU's present stack pointers. */
  static StackLoad at(int address, Instruction in, boolean userStack, Cpu cpu) {
    boolean loadsUsp = in.ri == Reg.USP || (in.ri != Reg.SSP && userStack);
    return new StackLoad(
        address + in.length, userStack, loadsUsp, cpu.get(Reg.SSP), cpu.get(Reg.USP));
  }

  /** The value that the instruction at the PC is about to load. */
  static int loadedValue(Cpu cpu, Instruction in, CodeMemory memory) {
    return switch (in.operation) {
      case MOVE_LONG -> Idioms.longConstant(memory, cpu.pc);
      case LOAD -> memory.peek(cpu.get(in.base) + cpu.get(in.index) + in.displacement, 4);
      case POP, POP_SYSTEM -> memory.peek(cpu.get(Reg.SP), 4);
      case POP_MANY ->
          memory.peek(cpu.get(Reg.SP) + 4 * (Integer.bitCount(in.registerList) - 1), 4);
      default -> cpu.get(in.rj) + in.immediate;
    };
  }

  /** The value that the loaded stack pointer had before. */
  int leftSp() {
    return loadsUsp ? usp : ssp;
  }

  /** The CPU just after this instruction, had it loaded the value. */
  CallFrame after(int value) {
    return CallFrame.at(next, loadsUsp ? ssp : value, loadsUsp ? value : usp, userStack);
  }

  /** The same stack pointers, to be restored by the code after a later load. */
  StackLoad continuingAt(StackLoad later) {
    return new StackLoad(later.next, later.userStack, loadsUsp, ssp, usp);
  }
}
