package org.frsim.debug.stack;

import java.util.OptionalInt;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;

/** One activation of a function or handler, with the registers as they are or will be in it. */
public final class CallFrame {
  private final int[] registers;
  private final int known;
  private final boolean calling;
  private final boolean interrupted;

  CallFrame(int[] registers, int known, boolean calling, boolean interrupted) {
    this.registers = registers;
    this.known = known;
    this.calling = calling;
    this.interrupted = interrupted;
  }

  /** The innermost frame. */
  public static CallFrame of(Cpu cpu) {
    int[] registers = new int[Reg.COUNT];
    for (int register = 0; register < Reg.COUNT; register++) {
      registers[register] = cpu.get(register);
    }
    return new CallFrame(registers, -1, false, false);
  }

  /** Where it goes on. */
  public int pc() {
    return registers[Reg.PC];
  }

  public int sp() {
    return registers[Reg.SP];
  }

  /** The address to find its function and line by: for a caller, one inside the call. */
  public int site() {
    return calling ? pc() - 1 : pc();
  }

  /** Whether the next frame inwards is the handler of an interrupt, exception or trap. */
  public boolean wasInterrupted() {
    return interrupted;
  }

  /** Empty where a callee has used the register and not saved it. */
  public OptionalInt register(int register) {
    return (known >>> register & 1) != 0
        ? OptionalInt.of(registers[register])
        : OptionalInt.empty();
  }
}
