package org.frsim.debug.stack;

import java.util.OptionalInt;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.AbstractFrameState;

/** One activation of a function or handler, with the registers as they are or will be in it. */
public final class CallFrame {
  /** How a frame came to stand at its PC. */
  enum Position {
    /** It is running, or about to. */
    INNERMOST,
    /** As {@link #INNERMOST}, but the instruction is in the delay slot of a branch. */
    IN_DELAY_SLOT,
    CALLING,
    INTERRUPTED
  }

  private final int[] registers;
  private final int known;
  private final boolean userStack;
  private final Position position;

  /** {@code known} is a mask of {@link Reg} numbers. PC and R15 are always known. */
  CallFrame(int[] registers, int known, boolean userStack, Position position) {
    int activeStack = userStack ? Reg.USP : Reg.SSP;
    registers[activeStack] = registers[Reg.SP];
    this.registers = registers;
    this.known = known | 1 << Reg.PC | 1 << Reg.SP | 1 << activeStack;
    this.userStack = userStack;
    this.position = position;
  }

  /** The innermost frame. */
  public static CallFrame of(Cpu cpu) {
    int[] registers = new int[Reg.COUNT];
    for (int register = 0; register < Reg.COUNT; register++) {
      registers[register] = cpu.get(register);
    }
    return new CallFrame(
        registers,
        -1,
        (registers[Reg.PS] & AbstractFrameState.S_FLAG) != 0,
        cpu.inDelaySlot ? Position.IN_DELAY_SLOT : Position.INNERMOST);
  }

  /** A frame of which only the PC and the two stack pointers are known. */
  public static CallFrame at(int pc, int ssp, int usp, boolean userStack) {
    int[] registers = new int[Reg.COUNT];
    registers[Reg.PC] = pc;
    registers[Reg.SSP] = ssp;
    registers[Reg.USP] = usp;
    registers[Reg.SP] = userStack ? usp : ssp;
    return new CallFrame(registers, 1 << Reg.SSP | 1 << Reg.USP, userStack, Position.INNERMOST);
  }

  /** The address at which it continues. */
  public int pc() {
    return registers[Reg.PC];
  }

  public int sp() {
    return registers[Reg.SP];
  }

  /** The address to find its function and line by: for a caller, one inside the call. */
  public int site() {
    return position == Position.CALLING ? pc() - 1 : pc();
  }

  /** Whether the next frame inwards is the handler of an interrupt, exception or trap. */
  public boolean wasInterrupted() {
    return position == Position.INTERRUPTED;
  }

  /** Whether its PC is the return address of a call that is under way. */
  public boolean isCalling() {
    return position == Position.CALLING;
  }

  /** Whether R15 is the user stack pointer. */
  public boolean isOnUserStack() {
    return userStack;
  }

  /** Empty where a callee has used the register and not saved it. */
  public OptionalInt register(int register) {
    return knows(register) ? OptionalInt.of(registers[register]) : OptionalInt.empty();
  }

  Position position() {
    return position;
  }

  boolean knows(int register) {
    return (known >>> register & 1) != 0;
  }

  int get(int register) {
    return registers[register];
  }
}
