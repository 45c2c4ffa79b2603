package org.frsim.core.jit.codegen;

import static org.frsim.core.jit.codegen.Emitter.VALUE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;

import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.CopyLoop;
import org.frsim.core.jit.plan.LinearValue;
import org.frsim.core.jit.runtime.BulkCopier;
import org.objectweb.asm.Label;

/**
 * Writes the call to {@link BulkCopier} at the entry of a {@link CopyLoop}. It advances the
 * counters, but leaves the flags and the loop's scratch registers stale. That is safe because at
 * least one whole iteration always follows within the region, and sets them again.
 */
final class CopyLoopEmitter {
  private static final String COPIER = "org/frsim/core/jit/runtime/BulkCopier";

  private final Emitter out;

  CopyLoopEmitter(Emitter out) {
    this.out = out;
  }

  /** Jumps if enough iterations remain for a bulk copy to be quicker than the loop. */
  void jumpIfLong(CopyLoop loop, Label bulkCopy) {
    push(loop.distance());
    out.op(IUSHR, loop.distanceShift());
    out.op(DUP);
    out.popTemporary(VALUE);
    out.pushInt(BulkCopier.MIN_ITERATIONS);
    out.jump(IF_ICMPGE, bulkCopy);
  }

  /** Writes the code at the target of {@link #jumpIfLong}. */
  void skipIterations(CopyLoop loop) {
    out.pushConstant(
        new BulkCopier(out.assumptions, loop.fills(), loop.stride(), loop.cost(), loop.reserve()),
        "L" + COPIER + ";");
    out.pushJitState();
    out.pushBudget();
    out.pushTemporary(VALUE);
    push(loop.destination());
    push(loop.source());
    out.pushInt(0);
    for (LinearValue assumption : loop.assumptions()) {
      push(assumption);
      out.op(IOR);
    }
    out.call(INVOKEVIRTUAL, COPIER, "run", "(L" + RegionClass.JIT_STATE + ";JIIII)I");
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
    out.chargeTimes(loop.cost());
    out.state.effects = PathState.Effects.UNREPEATABLE;
  }

  private void push(LinearValue value) {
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
