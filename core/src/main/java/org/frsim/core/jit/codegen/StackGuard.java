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
import org.frsim.core.jit.runtime.Region;
import org.objectweb.asm.Label;

/**
 * Checks once that the memory around R15 is plain RAM, and keeps R15's index in the guest memory in
 * a local. Accesses to the stack, about half of all, then need no page table and cannot throw. The
 * {@link RangeGuard} takes the accesses that the profile predicts, and this one the rest.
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

  private final Emitter out;
  private final boolean enabled;
  private final int above;

  StackGuard(Emitter out, List<Node> nodes, boolean allowed) {
    this.out = out;
    // A timing model has to be told each address, which guarded accesses do not work out.
    enabled = allowed && out.assumptions.timing() == null && isWorthwhile(nodes);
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
    Instruction in = instruction.decoded();
    PathState state = out.state;
    if (!enabled || instruction.slow() || instruction.hint() != null) {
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
    int lowest = offset + instruction.lowestAccess();
    cover(lowest, lowest + 4 * (instruction.loads() + instruction.stores() - 1), pc);
  }

  /** Records in a new join's state the range that every path to it must have covered. */
  void requireAtJoin(PathState join, boolean loopUsesStack) {
    boolean covered = covers(JOIN_BELOW, above / 2);
    if (enabled && (loopUsesStack || covered)) {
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
    if (covers(lowest, highest)) {
      return;
    }
    out.allowRestart(pc);
    Label failed = out.bailOut(Region.STACK_GUARD_FAILED);
    if (out.assumptions.usesWriteFloor()) {
      checkFloor(failed);
    } else {
      checkTable(failed);
    }
    // With both bounds compared to constants, HotSpot drops its own check on each access.
    out.pushTemporary(STACK_INDEX);
    out.pushInt(-BELOW / 4);
    out.jump(IF_ICMPLT, failed);
    out.pushTemporary(STACK_INDEX);
    out.pushInt(out.assumptions.words().length - above / 4);
    out.jump(IF_ICMPGE, failed);
    out.state.stackBelow = BELOW;
    out.state.stackAbove = above;
    out.state.stackShift = 0;
  }

  private void checkFloor(Label failed) {
    out.push(Reg.SP);
    out.op(IUSHR, 2);
    out.op(DUP);
    out.popTemporary(STACK_INDEX);
    out.op(IADD, BELOW / 4);
    out.pushField("writeFloor", "I");
    out.jump(IF_ICMPLT, failed);
  }

  private void checkTable(Label failed) {
    pushPageEntry(BELOW);
    out.op(DUP);
    out.popTemporary(INDEX);
    pushPageEntry(above);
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
