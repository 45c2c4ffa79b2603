package org.frsim.core.jit;

import static org.frsim.core.jit.Emitter.INDEX;
import static org.frsim.core.jit.Emitter.STACK_INDEX;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.IUSHR;

import java.util.List;
import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;

/**
 * Checks once that the memory around R15 is plain RAM, and keeps R15's index in the store in a
 * local. Accesses to the stack, about half of all, then need no page table and cannot throw.
 */
final class StackGuard {
  /** The bytes checked around R15. They span less than a page, so two look-ups cover them. */
  private static final int BELOW = -896;

  private static final int ABOVE = 124;

  /** What a join promises: less than a fresh check gives, so that paths need not check again. */
  private static final int JOIN_BELOW = -256;

  private static final int JOIN_ABOVE = 60;

  private static final int LOOK_UPS_PER_CHECK = 2;

  private final Emitter out;
  private final boolean enabled;

  StackGuard(Emitter out, boolean enabled) {
    this.out = out;
    this.enabled = enabled;
  }

  /** Whether a check is likely to save more look-ups than it makes. */
  static boolean pays(List<Node> nodes, Environment environment) {
    double lookUpsPerLoad = environment.flat() ? 0.3 : 1;
    double saved = 0;
    boolean loops = false;
    for (Node node : nodes) {
      saved += node.weight * (node.block.stackStores + node.block.stackLoads * lookUpsPerLoad);
      loops |= !node.loopEnds.isEmpty();
    }
    return environment.timing() == null && saved * (loops ? 4 : 1) > LOOK_UPS_PER_CHECK;
  }

  /** Whether the step's accesses go through the guard. */
  boolean serves(Step step) {
    return enabled && step.usesStackWords();
  }

  /** Makes sure that the step's accesses are covered; {@code pc} is where to resume if not. */
  void cover(Step step, int pc) {
    Instruction in = step.in();
    int lowest = in.base == Reg.SP ? in.displacement : -4 * step.stores();
    int highest = in.base == Reg.SP ? in.displacement : 4 * step.loads() - 4;
    cover(lowest, highest, pc);
  }

  /** Adds to a new join's state what the guard promises there. */
  void promise(PathState join, boolean loopUsesStack) {
    if (enabled && (loopUsesStack || covers(JOIN_BELOW, JOIN_ABOVE))) {
      join.stackBelow = JOIN_BELOW;
      join.stackAbove = JOIN_ABOVE;
    }
  }

  void adaptTo(PathState join, int pc) {
    if (join.stackBelow < join.stackAbove) {
      cover(join.stackBelow, join.stackAbove, pc);
      if (out.state.stackShift != 0) {
        pushIndex(0);
        out.popTemporary(STACK_INDEX);
        out.state.stackShift = 0;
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
      out.checkpoint(pc);
    }
    pushPageEntry(BELOW);
    out.op(DUP);
    out.popTemporary(INDEX);
    pushPageEntry(ABOVE);
    out.jump(IF_ICMPNE, out.stackUnfit());
    out.push(Reg.SP);
    out.op(IUSHR, 2);
    out.pushTemporary(INDEX);
    out.op(IADD);
    out.op(DUP);
    out.popTemporary(STACK_INDEX);
    out.jump(IFLT, out.stackUnfit());
    out.state.stackBelow = BELOW;
    out.state.stackAbove = ABOVE;
    out.state.stackShift = 0;
  }

  private void pushPageEntry(int offset) {
    out.pushConstant(out.environment.writeTable(), "[I");
    out.pushSum(Reg.SP, offset);
    out.op(IUSHR, Bus.PAGE_BITS);
    out.op(IALOAD);
  }
}
