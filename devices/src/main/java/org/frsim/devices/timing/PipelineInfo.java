package org.frsim.devices.timing;

import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;

/**
 * What timing needs to know of each instruction, packed in a long and worked out once (MB91403
 * manual Appendix E, cycle types b, c and d). An instruction leaves at most one hazard behind it,
 * and the next waits a cycle if it is sensitive to that hazard. Hazards below {@link Reg#COUNT} are
 * registers still being loaded.
 */
final class PipelineInfo {
  static final int NO_HAZARD = 31;

  private static final int PS_WRITTEN = Reg.COUNT;
  private static final int DIVISION_STEP = Reg.COUNT + 1;
  private static final int STACK_POINTERS = 1 << Reg.SP | 1 << Reg.SSP | 1 << Reg.USP;
  private static final int PRODUCT = 1 << Reg.MDH | 1 << Reg.MDL;
  private static final int HAZARD_SHIFT = 32;
  private static final int LENGTH_SHIFT = 40;
  private static final int CYCLES_SHIFT = 48;

  private final long[] table = new long[1 << 16];

  long of(int word) {
    long info = table[word & 0xFFFF];
    return info != 0 ? info : learn(word);
  }

  /** 1 if the instruction must wait for the hazard, else 0. */
  static int interlock(long info, int hazard) {
    return (int) info >>> hazard & 1;
  }

  static int hazardLeft(long info) {
    return (int) (info >>> HAZARD_SHIFT) & 0xFF;
  }

  /** The distance from its first half-word to its last. */
  static int lastOffset(long info) {
    return (int) (info >>> LENGTH_SHIFT) & 0xFF;
  }

  static int cycles(long info) {
    return (int) (info >>> CYCLES_SHIFT);
  }

  /** The same as {@link #of}, but it does not use the table, so any thread may call it. */
  static long workOut(int word) {
    Instruction in = Instruction.decode(word);
    return sensitivities(in)
        | (long) hazard(in) << HAZARD_SHIFT
        | (long) (in.length - 2) << LENGTH_SHIFT
        | (long) in.cycles << CYCLES_SHIFT;
  }

  private long learn(int word) {
    table[word] = workOut(word);
    return table[word];
  }

  private static int hazard(Instruction in) {
    return switch (in.operation) {
      case LOAD, POP, POP_SYSTEM -> in.ri < Reg.COUNT ? in.ri : NO_HAZARD;
      case POP_MANY ->
          in.registerList == 0 ? NO_HAZARD : 31 - Integer.numberOfLeadingZeros(in.registerList);
      case LEAVE -> Reg.FP;
      case MOVE_SYSTEM -> in.ri == Reg.PS ? PS_WRITTEN : NO_HAZARD;
      case DIV1 -> DIVISION_STEP;
      default -> NO_HAZARD;
    };
  }

  private static int sensitivities(Instruction in) {
    int result = in.registersRead();
    if (isFormatA(in.word) || ((result | in.registersWritten()) & STACK_POINTERS) != 0) {
      result |= 1 << PS_WRITTEN;
    }
    // Division steps follow each other freely: the manual gives a whole division 36 cycles.
    boolean pushesSpecial = in.word >>> 4 == 0x178;
    if (pushesSpecial || ((1 << in.ri | 1 << in.rj) & PRODUCT) != 0) {
      result |= 1 << DIVISION_STEP;
    }
    return result;
  }

  /** Format A is the one with two register fields. */
  private static boolean isFormatA(int word) {
    return switch (word >>> 8) {
      case 0x00, 0x01, 0x02, 0x04, 0x05, 0x06, 0x10, 0x11, 0x12, 0x14, 0x15, 0x16 -> true;
      case 0x82, 0x84, 0x85, 0x86, 0x8A, 0x8B, 0x92, 0x94, 0x95, 0x96, 0x9A, 0x9C, 0x9D, 0x9E ->
          true;
      case 0xA2, 0xA6, 0xA7, 0xAA, 0xAB, 0xAC, 0xAD, 0xAE, 0xAF -> true;
      case 0xB2, 0xB3, 0xB6, 0xB7, 0xBA, 0xBB, 0xBF -> true;
      default -> false;
    };
  }
}
