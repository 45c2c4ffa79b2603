package org.frsim.core.jit;

import org.frsim.core.bus.Access;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Divider;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/**
 * The CPU as compiled code sees it. The frame always holds a checkpoint: a state from which running
 * again gives the same result, because no store since has overwritten anything that was read. So an
 * access that is not to plain memory can simply throw, and the interpreter takes over from here.
 */
final class Frame {
  /** The budget holds the cycles left above this many bits, and counts instructions down below. */
  static final int CYCLE_SHIFT = 20;

  private static final long INSTRUCTION_MASK = (1L << CYCLE_SHIFT) - 1;

  static final int MAX_UNTIMED_ACCESSES = 32;

  int r0;
  int r1;
  int r2;
  int r3;
  int r4;
  int r5;
  int r6;
  int r7;
  int r8;
  int r9;
  int r10;
  int r11;
  int r12;
  int r13;
  int r14;
  int r15;
  int rp;

  // See LazyFlags.
  int kind;
  int a;
  int b;
  int result;
  int carry;
  int overflow;

  int pc;
  long budget;

  /** See {@link org.frsim.core.bus.PageTables#writeFloor}. */
  int writeFloor;

  // The rarer fields come last, as the first 128 bytes take shorter host instructions to reach.
  int mdl;
  int mdh;
  int tbr;
  int divisionSigns;

  /** A slow access has ended the slice or changed compiled code. */
  boolean leave;

  /** Scratch space for division steps. */
  private final Divider divider = new Divider();

  @Nullable Timing timing;

  /** Of the fast accesses that the timing model has yet to hear of. */
  final int[] addresses = new int[MAX_UNTIMED_ACCESSES];

  private final Cpu cpu;
  private final Bus bus;

  /** What the budget counts from: the slice's cycle limit, and the instructions run before. */
  private final long[] origin = new long[2];

  Frame(Cpu cpu, Bus bus) {
    this.cpu = cpu;
    this.bus = bus;
  }

  static long cost(long cycles, int instructions) {
    return (cycles << CYCLE_SHIFT) + instructions;
  }

  void copyFromCpu() {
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
    kind = LazyFlags.GIVEN;
    a = cpu.flags;
    pc = cpu.pc;
    writeFloor = bus.tables().writeFloor();
    origin[0] = cpu.cycleLimit;
    origin[1] = cpu.instructions;
    budget = cost(cpu.cycleLimit - cpu.cycles, 0) + INSTRUCTION_MASK;
    leave = false;
  }

  void copyToCpu() {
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
    cpu.flags = LazyFlags.evaluate(kind, a, b, result, carry, overflow);
    showPosition(pc, budget);
  }

  /** Called by compiled code before an instruction whose accesses may reach a device. */
  void showPosition(int instructionPc, long budgetLeft) {
    cpu.pc = instructionPc;
    cpu.cycles = origin[0] - (budgetLeft >> CYCLE_SHIFT);
    cpu.instructions = origin[1] + (INSTRUCTION_MASK - (budgetLeft & INSTRUCTION_MASK));
  }

  int load(int address, int size, boolean toModify) {
    int value = bus.read(address, size, toModify ? Access.MODIFY : Access.READ);
    if (timing != null) {
      timing.accessed(address, size, false);
    }
    return value;
  }

  void store(int address, int size, int value) {
    bus.write(address, size, value);
    if (timing != null) {
      timing.accessed(address, size, true);
    }
  }

  Divider startDivision(int high, int low, int signs, int flags) {
    divider.high = high;
    divider.low = low;
    divider.signs = signs;
    divider.flags = flags;
    return divider;
  }
}
