package org.frsim.core.jit;

import static org.frsim.core.jit.Emitter.VALUE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;

import org.frsim.core.isa.Reg;
import org.objectweb.asm.Label;

/**
 * Writes the short cut on the way into a {@link CopyLoop}. It moves the counters on, but leaves the
 * flags and the loop's scratch registers stale. Nobody sees that, since {@link Copier} always
 * leaves a whole turn that is sure to run within the region.
 */
final class CopyLoopEmitter {
  private static final String COPIER = "org/frsim/core/jit/Copier";

  private final Emitter out;

  CopyLoopEmitter(Emitter out) {
    this.out = out;
  }

  /** Jumps if the loop has enough turns to go for the short cut to pay. */
  void jumpIfLong(CopyLoop loop, Label shortCut) {
    push(loop.distance());
    out.op(IUSHR, loop.distanceShift());
    out.op(DUP);
    out.popTemporary(VALUE);
    out.pushInt(Copier.MIN_TURNS);
    out.jump(IF_ICMPGE, shortCut);
  }

  /** What follows that jump. */
  void skipTurns(CopyLoop loop) {
    out.pushConstant(new Copier(loop, out.environment), "L" + COPIER + ";");
    out.pushFrame();
    out.pushBudget();
    out.pushTemporary(VALUE);
    push(loop.destination());
    push(loop.source());
    out.pushInt(0);
    for (Linear assumption : loop.assumptions()) {
      push(assumption);
      out.op(IOR);
    }
    out.call(INVOKEVIRTUAL, COPIER, "run", "(L" + RegionClass.FRAME + ";JIIII)I");
    out.popTemporary(VALUE);
    for (int register = 0; register < Reg.COUNT; register++) {
      if (loop.steps()[register] != 0) {
        out.push(register);
        out.pushTemporary(VALUE);
        addMultiple(loop.steps()[register]);
        out.pop(register);
      }
    }
    out.pushTemporary(VALUE);
    out.spendEach(loop.cost());
    out.state.effects = PathState.Effects.UNREPEATABLE;
  }

  private void push(Linear value) {
    out.pushInt(value.constant);
    for (int rest = value.registers(); rest != 0; rest &= rest - 1) {
      int register = Integer.numberOfTrailingZeros(rest);
      out.push(register);
      addMultiple(value.factorOf(register));
    }
  }

  private void addMultiple(int factor) {
    if (factor != 1 && factor != -1) {
      out.op(IMUL, factor);
    }
    out.op(factor == -1 ? ISUB : IADD);
  }
}
