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
import org.frsim.core.jit.runtime.Assumptions;
import org.frsim.core.jit.runtime.Region;
import org.objectweb.asm.Label;

/**
 * Checks once that the memory around R15 is plain RAM, and keeps R15's index in the guest memory in
 * a local. Accesses to the stack, about half of all, then need no page table and cannot throw.
 */
final class StackGuard {
  /** From {@link #offsetOf}: the guard does not serve the instruction. */
  static final int NOT_COVERED = Integer.MIN_VALUE;

  /** The bytes checked below R15. */
  private static final int BELOW = -896;

  /** With page tables all that is checked spans less than a page, so two look-ups cover it. */
  private static final int ABOVE_WITH_TABLES = 124;

  private static final int ABOVE_WITH_FLOOR = 1020;

  /** What a join promises: less than a fresh check gives, so that paths need not check again. */
  private static final int JOIN_BELOW = -256;

  private final Emitter out;
  private final boolean enabled;
  private final int above;

  StackGuard(Emitter out, boolean enabled) {
    this.out = out;
    this.enabled = enabled;
    above = out.assumptions.usesWriteFloor() ? ABOVE_WITH_FLOOR : ABOVE_WITH_TABLES;
  }

  /** Whether a check is likely to save more than it costs, which is about two accesses' checks. */
  static boolean isWorthwhile(List<Node> nodes, Assumptions assumptions) {
    double saved = 0;
    boolean loops = false;
    for (Node node : nodes) {
      saved += node.weight * (node.block.stackStores + node.block.stackLoads);
      loops |= !node.loopEnds.isEmpty();
    }
    return assumptions.timing() == null && saved * (loops ? 4 : 1) > 2;
  }

  /**
   * How far from R15 the instruction's address register and displacement point, if the guard serves
   * it.
   */
  int offsetOf(GuestInstruction instruction) {
    Instruction in = instruction.decoded();
    PathState state = out.state;
    if (!enabled || instruction.slow()) {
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
   * Makes sure that a served instruction's accesses are covered; {@code pc} is where to resume if
   * not.
   */
  void cover(GuestInstruction instruction, int offset, int pc) {
    boolean pushes = instruction.stores() > 0 && instruction.decoded().operation != Operation.STORE;
    int lowest = pushes ? -4 * instruction.stores() : offset;
    cover(lowest, lowest + 4 * (instruction.loads() + instruction.stores() - 1), pc);
  }

  /** Adds to a new join's state what the guard promises there. */
  void promise(PathState join, boolean loopUsesStack) {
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
    if (out.state.effects == PathState.Effects.UNREPEATABLE) {
      out.saveRestartPoint(pc);
    }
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
