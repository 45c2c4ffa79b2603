package org.frsim.core.cpu;

import java.util.Arrays;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Reg;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/**
 * The CPU's registers and counters (core manual 4.3). The fields are for the engines. Other code
 * uses {@link #get} and {@link #set}, and only between instructions. Inside a device's register
 * handler only {@code pc} and the counters are up to date, and during a write {@code mode} too.
 */
public final class Cpu implements Stateful {
  public static final int RESET_TBR = 0x000FFC00;

  // The fields of PS.
  public static final int I_FLAG = 1 << 4;
  public static final int S_FLAG = 1 << 5;
  public static final int T_FLAG = 1 << 8;
  public static final int DIVISION_SHIFT = 9;
  public static final int ILM_SHIFT = 16;
  public static final int ILM_BITS = 31 << ILM_SHIFT;

  /** Once this bit of ILM is set, no instruction can clear it (core manual 4.7.6). */
  public static final int STICKY_ILM_BIT = 16 << ILM_SHIFT;

  public static final int MODE_BITS = ILM_BITS | T_FLAG | S_FLAG | I_FLAG;

  private static final int RESET_ILM = 15;

  /**
   * By {@link Reg} number. R15 is the stack pointer in use; the slots for PC, PS, SSP and USP are
   * unused.
   */
  public final int[] r = new int[32];

  public int pc;

  /** NZVC. */
  public int flags;

  /** D1 and D0. */
  public int divisionSigns;

  public long instructions;
  public long cycles;

  /** The running slice ends at the first instruction boundary at or past this cycle count. */
  public long cycleLimit;

  /** The instruction at {@code pc} is a delay slot. */
  public boolean inDelaySlot;

  /** After the slot, the branch goes to {@link #delayedTarget}. */
  boolean delayedBranchTaken;

  int delayedTarget;

  /**
   * If the last instruction branched back in an idle loop, the number of instructions in that loop:
   * 1 or 2. Otherwise 0.
   */
  public int idleLoopLength;

  /** ILM and the S, I and T flags, at their places in PS. */
  public int mode;

  /** Whichever of SSP and USP is not R15 at present. */
  public int otherStackPointer;

  /** The nesting depth of handlers since an INTE or step trace trap, including that trap's own. */
  public int debugHandlerDepth;

  Runnable debugHandlerExit = () -> {};

  private CpuModel model = CpuModel.STANDARD;

  public CpuModel model() {
    return model;
  }

  /** To be called before the machine first runs. */
  public void setModel(CpuModel model) {
    this.model = model;
  }

  /** Registers that the manual leaves undefined become 0, which is our choice. */
  public void reset() {
    Arrays.fill(r, 0);
    r[Reg.TBR] = RESET_TBR;
    pc = 0;
    flags = 0;
    divisionSigns = 0;
    mode = RESET_ILM << ILM_SHIFT;
    otherStackPointer = 0;
    debugHandlerDepth = 0;
    idleLoopLength = 0;
    leaveDelaySlot();
  }

  public int get(int register) {
    return switch (register) {
      case Reg.PC -> pc;
      case Reg.PS -> (divisionSigns << DIVISION_SHIFT) | mode | flags;
      case Reg.SSP, Reg.USP -> register == activeStack() ? r[Reg.SP] : otherStackPointer;
      default -> r[register];
    };
  }

  /** Writes as a debugger does, so any ILM can be set. Moving the PC abandons a delayed branch. */
  public void set(int register, int value) {
    switch (register) {
      case Reg.PC -> {
        if (pc != (value & ~1)) {
          pc = value & ~1;
          idleLoopLength = 0;
          leaveDelaySlot();
        }
      }
      case Reg.PS -> {
        flags = value & Condition.ALL_FLAGS;
        divisionSigns = (value >>> DIVISION_SHIFT) & 3;

        setMode(value);
      }
      case Reg.SSP, Reg.USP -> {
        if (register == activeStack()) {
          r[Reg.SP] = value;
        } else {
          otherStackPointer = value;
        }
      }
      case Reg.ZERO, Reg.NONE -> {}
      default -> r[register] = value;
    }
  }

  /**
   * Interrupt requests below this level are accepted. Step trace masks them all, and a clear I flag
   * masks all but the NMI.
   */
  public int acceptedBelow() {
    return acceptedBelow(mode);
  }

  /** As {@link #acceptedBelow()}, for a given {@link #mode}. */
  public static int acceptedBelow(int mode) {
    if ((mode & T_FLAG) != 0) {
      return 0;
    }
    int ilm = mode >>> ILM_SHIFT;
    return (mode & I_FLAG) != 0 ? ilm : Math.min(ilm, InterruptController.NMI_LEVEL + 1);
  }

  /** In a delay slot, the address of the instruction that runs after it. */
  public int pcAfterDelaySlot() {
    return delayedBranchTaken ? delayedTarget : pc + 2;
  }

  /** For a debugger: makes the instruction at the PC a delay slot that leads to this address. */
  public void resumeInDelaySlot(int nextPc) {
    enterDelaySlot(true, nextPc & ~1);
  }

  /** Whether an INTE or step-trace handler is running. */
  public boolean isInDebugHandler() {
    return debugHandlerDepth > 0;
  }

  /** The action runs at the RETI that ends an INTE or step-trace handler. */
  public void onDebugHandlerExit(Runnable action) {
    debugHandlerExit = action;
  }

  public boolean isStepTracing() {
    return (mode & T_FLAG) != 0;
  }

  @Override
  public void visitState(StateVisitor state) {
    set(Reg.PS, state.i32("ps", get(Reg.PS)));
    for (int register = 0; register < Reg.COUNT; register++) {
      if (register != Reg.SP && register != Reg.PC && register != Reg.PS) {
        set(register, state.i32(Reg.name(register), get(register)));
      }
    }
    pc = state.i32("pc", pc) & ~1;
    instructions = state.count("instructions", instructions);
    cycles = state.count("cycles", cycles);
    inDelaySlot = state.bool("inDelaySlot", inDelaySlot);
    delayedBranchTaken = state.bool("delayedBranchTaken", delayedBranchTaken);
    delayedTarget = state.i32("delayedTarget", delayedTarget) & ~1;
    idleLoopLength = state.i32("idleLoopLength", idleLoopLength, 0, 2);
    debugHandlerDepth = state.i32("debugHandlerDepth", debugHandlerDepth);
  }

  /** Writes as an instruction does: once ILM is 16 or more, it stays so (core manual 4.7.6). */
  void write(int register, int value) {
    set(register, register == Reg.PS ? value | (mode & STICKY_ILM_BIT) : value);
  }

  void setMode(int ps) {
    if (((ps ^ mode) & S_FLAG) != 0) {
      int leaving = r[Reg.SP];
      r[Reg.SP] = otherStackPointer;
      otherStackPointer = leaving;
    }
    mode = ps & MODE_BITS;
  }

  void setIlm(int level) {
    mode = (mode & ~ILM_BITS) | (level << ILM_SHIFT);
  }

  void enterDelaySlot(boolean taken, int target) {
    inDelaySlot = true;
    delayedBranchTaken = taken;
    delayedTarget = target;
  }

  void leaveDelaySlot() {
    inDelaySlot = false;
    delayedBranchTaken = false;
    delayedTarget = 0;
  }

  private int activeStack() {
    return (mode & S_FLAG) != 0 ? Reg.USP : Reg.SSP;
  }
}
