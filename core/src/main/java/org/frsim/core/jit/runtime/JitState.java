package org.frsim.core.jit.runtime;

import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Divider;
import org.frsim.core.cpu.Exceptions;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/**
 * The CPU's state as compiled code sees it. It always holds a restart point: a state from which
 * running again gives the same result, because no store since then has overwritten a value that was
 * read. An access that is not to plain memory can therefore simply throw, and the interpreter takes
 * over from the restart point.
 */
public final class JitState {

  public static final int MAX_UNTIMED_ACCESSES = 32;

  public int r0;
  public int r1;
  public int r2;
  public int r3;
  public int r4;
  public int r5;
  public int r6;
  public int r7;
  public int r8;
  public int r9;
  public int r10;
  public int r11;
  public int r12;
  public int r13;
  public int r14;
  public int r15;
  public int rp;

  // See LazyFlags.
  public int kind;
  public int a;
  public int b;
  public int result;
  public int carry;
  public int overflow;

  public int pc;
  public long budget;

  /** See {@link org.frsim.core.bus.PageTables#writeFloor}. */
  public int writeFloor;

  // The rarer fields come last, because the host reaches the first 128 bytes with shorter
  // instructions.
  public int mdl;
  public int mdh;
  public int tbr;
  public int divisionSigns;

  /** See {@link Cpu#mode}. */
  public int mode;

  public int otherStackPointer;

  /** Compiled code leaves if it sets a mode whose {@link InterruptGate#key} is above this. */
  public int interruptThreshold;

  /** Something has happened during a slow access, so compiled code must ask {@link #mustLeave}. */
  public boolean attention;

  /** The instruction for which a region has returned {@link Region#MISPREDICTED}. */
  public int mispredictedPc;

  /** Compiled code has been dropped, and it may be the code that is running. */
  private boolean codeDropped;

  /** Scratch space for division steps. */
  private final Divider divider = new Divider();

  public @Nullable Timing timing;

  /** The addresses of the fast accesses that are not yet reported to the timing model. */
  public final int[] addresses = new int[MAX_UNTIMED_ACCESSES];

  private final Cpu cpu;
  final Bus bus;

  private final Exceptions exceptions;
  public final Handlers handlers;

  /** What the budget counts from: the slice's cycle limit, and the instructions run before. */
  private final long[] origin = new long[2];

  public JitState(Cpu cpu, Bus bus, Exceptions exceptions) {
    this.exceptions = exceptions;
    this.handlers = new Handlers(this, cpu, bus, exceptions);
    this.cpu = cpu;
    this.bus = bus;
  }

  public void copyFromCpu() {
    int[] r = cpu.r;
    r0 = r[0];
    r1 = r[1];
    r2 = r[2];
    r3 = r[3];
    r4 = r[4];
    r5 = r[5];
    r6 = r[6];
    r7 = r[7];
    r8 = r[8];
    r9 = r[9];
    r10 = r[10];
    r11 = r[11];
    r12 = r[12];
    r13 = r[13];
    r14 = r[14];
    r15 = r[15];
    tbr = r[Reg.TBR];
    rp = r[Reg.RP];
    mdh = r[Reg.MDH];
    mdl = r[Reg.MDL];
    divisionSigns = cpu.divisionSigns;
    mode = cpu.mode;
    otherStackPointer = cpu.otherStackPointer;
    kind = LazyFlags.GIVEN;
    a = cpu.flags;
    pc = cpu.pc;
    writeFloor = bus.tables().writeFloor();
    origin[0] = cpu.cycleLimit;
    origin[1] = cpu.instructions;
    budget = Budget.allowing(cpu.cycleLimit - cpu.cycles);
    attention = false;
    codeDropped = false;
    interruptThreshold = InterruptGate.threshold(requestLevel());
  }

  public void copyToCpu() {
    int[] r = cpu.r;
    r[0] = r0;
    r[1] = r1;
    r[2] = r2;
    r[3] = r3;
    r[4] = r4;
    r[5] = r5;
    r[6] = r6;
    r[7] = r7;
    r[8] = r8;
    r[9] = r9;
    r[10] = r10;
    r[11] = r11;
    r[12] = r12;
    r[13] = r13;
    r[14] = r14;
    r[15] = r15;
    r[Reg.TBR] = tbr;
    r[Reg.RP] = rp;
    r[Reg.MDH] = mdh;
    r[Reg.MDL] = mdl;
    cpu.divisionSigns = divisionSigns;
    cpu.mode = mode;
    cpu.otherStackPointer = otherStackPointer;
    cpu.flags = flags();
    publishPosition(pc, budget);
  }

  /** Called by compiled code before an instruction whose accesses may reach a device. */
  public void publishPosition(int instructionPc, long budgetLeft) {
    cpu.pc = instructionPc;
    cpu.cycles = origin[0] - Budget.cyclesLeft(budgetLeft);
    cpu.instructions = origin[1] + Budget.instructionsCharged(budgetLeft);
  }

  /** Called as well before a write, since entering standby depends on the interrupt mask. */
  public void publishMode(int presentMode) {
    cpu.mode = presentMode;
  }

  public void noteCodeDropped() {
    codeDropped = true;
    attention = true;
  }

  public void noteInterruptLevelChanged() {
    interruptThreshold = InterruptGate.threshold(requestLevel());
    attention = true;
  }

  /** Called by compiled code at a restart point, when {@link #attention} is set. */
  public boolean mustLeave() {
    boolean leave = codeDropped || hasSliceEnded() || isInterruptDue();
    attention = false;
    codeDropped = false;
    return leave;
  }

  int flags() {
    return LazyFlags.evaluate(kind, a, b, result, carry, overflow);
  }

  boolean hasSliceEnded() {
    return cpu.cycleLimit != origin[0];
  }

  boolean isInterruptDue() {
    return requestLevel() < Cpu.acceptedBelow(mode);
  }

  private int requestLevel() {
    InterruptController interrupts = exceptions.interruptController();
    return interrupts == null ? InterruptController.NO_REQUEST : interrupts.level();
  }

  public Divider startDivision(int high, int low, int signs, int flags) {
    divider.high = high;
    divider.low = low;
    divider.signs = signs;
    divider.flags = flags;
    return divider;
  }
}
