package org.frsim.debug.history;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;

/**
 * A copy of all the CPU's registers and of a delayed branch under way, to be changed and put back.
 */
public final class CpuContext {
  static final int BYTES = 4 * (Reg.COUNT + 1);

  /** Instructions lie at even addresses, so this is none of them. */
  private static final int NO_DELAY_SLOT = -1;

  private final int[] registers;
  private final int pcAfterDelaySlot;

  private CpuContext(int[] registers, int pcAfterDelaySlot) {
    this.registers = registers;
    this.pcAfterDelaySlot = pcAfterDelaySlot;
  }

  public static CpuContext of(Cpu cpu) {
    int[] registers = new int[Reg.COUNT];
    Arrays.setAll(registers, cpu::get);
    return new CpuContext(registers, cpu.inDelaySlot ? cpu.pcAfterDelaySlot() : NO_DELAY_SLOT);
  }

  public int get(int register) {
    return registers[register];
  }

  public boolean isInDelaySlot() {
    return pcAfterDelaySlot != NO_DELAY_SLOT;
  }

  /** A new PC abandons a delayed branch. R15 overrides whichever of SSP and USP is in use. */
  public CpuContext with(int register, int value) {
    int[] changed = registers.clone();
    changed[register] = value;
    return new CpuContext(changed, register == Reg.PC ? NO_DELAY_SLOT : pcAfterDelaySlot);
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(BYTES);
    out.asIntBuffer().put(registers).put(pcAfterDelaySlot);
    return out.array();
  }

  static CpuContext decode(ByteBuffer in) {
    int[] registers = new int[Reg.COUNT];
    Arrays.setAll(registers, register -> in.getInt());
    return new CpuContext(registers, in.getInt());
  }

  void applyTo(Cpu cpu) {
    // Only a change of the PC abandons the delayed branch that the CPU may be in now.
    cpu.set(Reg.PC, cpu.pc + 2);
    cpu.set(Reg.PS, registers[Reg.PS]);
    for (int register = 0; register < Reg.COUNT; register++) {
      cpu.set(register, registers[register]);
    }
    cpu.set(Reg.SP, registers[Reg.SP]);
    if (isInDelaySlot()) {
      cpu.resumeInDelaySlot(pcAfterDelaySlot);
    }
  }
}
