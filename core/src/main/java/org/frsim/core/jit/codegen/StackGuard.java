package org.frsim.core.jit.codegen;

import static org.frsim.core.jit.codegen.Emitter.INDEX;
import static org.frsim.core.jit.codegen.Emitter.STACK_INDEX;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.IUSHR;

import java.util.List;
import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.GuestInstruction;
import org.frsim.core.jit.plan.Node;
import org.frsim.core.jit.plan.Slots;
import org.frsim.core.jit.runtime.Region;
import org.objectweb.asm.Label;

/**
 * Checks once that the memory around R15 is plain RAM, and keeps R15's index in the guest memory in
 * a local. Accesses to the stack, about half of all, then need no page table and cannot throw.
 *
 * <p>The check normally covers a wide range, so that it seldom has to be repeated. A stack at the
 * edge of RAM or next to code fails that check, and its region is compiled again with exact checks,
 * one for each run of pushes and pops. If those fail too, the region does without.
 */
final class StackGuard {
  /** From {@link #offsetOf}: the instruction must use ordinary, checked accesses. */
  static final int NOT_COVERED = Integer.MIN_VALUE;

  /** The bytes checked below R15. */
  private static final int BELOW = -896;

  /**
   * With page tables the checked range must be shorter than a page, so that its two ends cover it.
   */
  private static final int ABOVE_WITH_TABLES = 124;

  private static final int ABOVE_WITH_FLOOR = 1020;

  /**
   * The range that must be covered at a join. It is narrower than a fresh check, so that a path
   * that has moved R15 a little need not check again.
   */
  private static final int JOIN_BELOW = -256;

  /** An exact check costs about as much as checking this many accesses one by one. */
  private static final int MIN_RUN_WORDS = 3;

  private final Emitter out;
  private final boolean wide;
  private final boolean exact;
  private final int above;

  StackGuard(Emitter out, List<Node> nodes, int failures) {
    this.out = out;
    // A timing model has to be told each address, which guarded accesses do not work out.
    boolean possible = out.assumptions.timing() == null;
    wide = possible && failures == 0 && isWorthwhile(nodes);
    exact = possible && failures == 1;
    above = out.assumptions.usesWriteFloor() ? ABOVE_WITH_FLOOR : ABOVE_WITH_TABLES;
  }

  /** Whether a check is likely to save more than it costs, which is about two accesses' checks. */
  private static boolean isWorthwhile(List<Node> nodes) {
    double saved = 0;
    boolean loops = false;
    for (Node node : nodes) {
      saved += node.weight * (node.block.stackStores + node.block.stackLoads);
      loops |= !node.loopEnds.isEmpty();
    }
    return saved * (loops ? 4 : 1) > 2;
  }

  /** The distance from R15 to the address that the instruction uses, or {@link #NOT_COVERED}. */
  int offsetOf(GuestInstruction instruction) {
    int offset = wide || exact ? distanceFromStackPointer(instruction) : NOT_COVERED;
    if (exact && offset != NOT_COVERED) {
      int lowest = lowestAccess(instruction, offset);
      return covers(lowest, highestAccess(instruction, lowest)) ? offset : NOT_COVERED;
    }
    return offset;
  }

  /** With exact checks: covers the run of stack accesses that starts at this place in a block. */
  void coverRun(List<GuestInstruction> body, int from) {
    GuestInstruction first = body.get(from);
    if (!exact || !first.usesStackWords() || offsetOf(first) != NOT_COVERED) {
      return;
    }
    int lowest = Integer.MAX_VALUE;
    int highest = Integer.MIN_VALUE;
    int words = 0;
    int moved = 0;
    for (GuestInstruction instruction : body.subList(from, body.size())) {
      Instruction in = instruction.decoded();
      if (instruction.usesStackWords()) {
        int start = moved + lowestAccess(instruction, in.displacement);
        if (start < BELOW || highestAccess(instruction, start) > ABOVE_WITH_TABLES) {
          break;
        }
        lowest = Math.min(lowest, start);
        highest = Math.max(highest, highestAccess(instruction, start));
        words += in.loads() + in.stores();
      }
      if ((Slots.writtenBy(in) & (1 << Reg.SP)) != 0) {
        int movement = movementOf(instruction);
        if (movement == 0) {
          break;
        }
        moved += movement;
      }
    }
    if (words >= MIN_RUN_WORDS && lowest < highest) {
      check(lowest, highest, first.pc());
    }
  }

  /**
   * How far an instruction that writes R15 moves it, or 0 if that is not a known number of words.
   */
  private static int movementOf(GuestInstruction instruction) {
    Instruction in = instruction.decoded();
    if (in.operation == Operation.ENTER) {
      return -in.immediate;
    }
    if (in.operation == Operation.ADD_NO_FLAGS && in.rj == Reg.ZERO && in.immediate % 4 == 0) {
      return in.immediate;
    }
    boolean onlyPushesOrPops =
        instruction.usesStackWords()
            && !in.operation.isSystem()
            && in.ri != Reg.SP
            && (in.registerList & (1 << Reg.SP)) == 0;
    return onlyPushesOrPops ? 4 * (in.loads() - in.stores()) : 0;
  }

  private static int lowestAccess(GuestInstruction instruction, int offset) {
    boolean pushes = instruction.stores() > 0 && instruction.decoded().operation != Operation.STORE;
    return pushes ? -4 * instruction.stores() : offset;
  }

  private static int highestAccess(GuestInstruction instruction, int lowest) {
    return lowest + 4 * (instruction.loads() + instruction.stores() - 1);
  }

  private int distanceFromStackPointer(GuestInstruction instruction) {
    Instruction in = instruction.decoded();
    PathState state = out.state;
    if (instruction.slow()) {
      return NOT_COVERED;
    }
    if (instruction.usesStackWords() && in.base != Reg.SP) {
      return 0;
    }
    boolean leaves = in.operation == Operation.LEAVE;
    boolean movesWord =
        (in.operation == Operation.LOAD || in.operation == Operation.STORE) && in.size == 4;
    int base = leaves ? Reg.FP : state.isKnown(in.index) ? in.base : in.index;
    int index = base == in.index ? in.base : in.index;
    if (!(leaves || movesWord) || !state.isKnown(index) || !state.shareBase(base, Reg.SP)) {
      return NOT_COVERED;
    }
    int offset = state.offset(base) - state.offset(Reg.SP) + state.offset(index) + in.displacement;
    return offset % 4 == 0 && offset >= BELOW && offset <= above ? offset : NOT_COVERED;
  }

  /**
   * Makes sure that the instruction's accesses are covered. If the check fails, execution resumes
   * at or before {@code pc}.
   */
  void cover(GuestInstruction instruction, int offset, int pc) {
    int lowest = lowestAccess(instruction, offset);
    cover(lowest, highestAccess(instruction, lowest), pc);
  }

  /** Records in a new join's state the range that every path to it must have covered. */
  void requireAtJoin(PathState join, boolean loopUsesStack) {
    boolean covered = covers(JOIN_BELOW, above / 2);
    if (wide && (loopUsesStack || covered)) {
      join.stackBelow = JOIN_BELOW;
      join.stackAbove = above / 2;
      join.stackShift = covered ? out.state.stackShift : 0;
    }
  }

  void adaptTo(PathState join, int pc) {
    if (join.stackBelow < join.stackAbove) {
      cover(join.stackBelow, join.stackAbove, pc);
      if (out.state.stackShift != join.stackShift) {
        pushIndex(-join.stackShift);
        out.popTemporary(STACK_INDEX);
        out.state.stackShift = join.stackShift;
      }
    }
  }

  void pushIndex(int offset) {
    out.pushTemporary(STACK_INDEX);
    out.op(IADD, (offset + out.state.stackShift) >> 2);
  }

  private boolean covers(int lowest, int highest) {
    PathState state = out.state;
    return state.stackBelow < state.stackAbove
        && state.stackBelow <= lowest
        && highest <= state.stackAbove;
  }

  private void cover(int lowest, int highest, int pc) {
    if (!covers(lowest, highest)) {
      check(BELOW, above, pc);
    }
  }

  private void check(int lowest, int highest, int pc) {
    out.allowRestart(pc);
    Label failed = out.bailOut(Region.STACK_GUARD_FAILED);
    if (out.assumptions.usesWriteFloor()) {
      checkFloor(lowest, failed);
    } else {
      checkTable(lowest, highest, failed);
    }
    // With both bounds compared to constants, HotSpot drops its own check on each access.
    out.pushTemporary(STACK_INDEX);
    out.pushInt(-lowest / 4);
    out.jump(IF_ICMPLT, failed);
    out.pushTemporary(STACK_INDEX);
    out.pushInt(out.assumptions.words().length - highest / 4);
    out.jump(IF_ICMPGE, failed);
    out.state.stackBelow = lowest;
    out.state.stackAbove = highest;
    out.state.stackShift = 0;
  }

  private void checkFloor(int lowest, Label failed) {
    out.push(Reg.SP);
    out.op(IUSHR, 2);
    out.op(DUP);
    out.popTemporary(STACK_INDEX);
    out.op(IADD, lowest / 4);
    out.pushField("writeFloor", "I");
    out.jump(IF_ICMPLT, failed);
  }

  private void checkTable(int lowest, int highest, Label failed) {
    pushPageEntry(lowest);
    out.op(DUP);
    out.popTemporary(INDEX);
    pushPageEntry(highest);
    out.jump(IF_ICMPNE, failed);
    out.push(Reg.SP);
    out.op(IUSHR, 2);
    out.pushTemporary(INDEX);
    out.op(IADD);
    out.popTemporary(STACK_INDEX);
  }

  private void pushPageEntry(int offset) {
    out.pushConstant(out.assumptions.writeTable(), "[I");
    out.pushSum(Reg.SP, offset);
    out.op(IUSHR, Bus.PAGE_BITS);
    out.op(IALOAD);
  }
}
