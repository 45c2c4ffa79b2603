package org.frsim.core.jit.codegen;

import static org.frsim.core.jit.runtime.LazyFlags.ADDED;
import static org.frsim.core.jit.runtime.LazyFlags.ALL;
import static org.frsim.core.jit.runtime.LazyFlags.GIVEN;
import static org.frsim.core.jit.runtime.LazyFlags.ORIGIN;
import static org.frsim.core.jit.runtime.LazyFlags.OWN_C;
import static org.frsim.core.jit.runtime.LazyFlags.OWN_NZ;
import static org.frsim.core.jit.runtime.LazyFlags.OWN_V;
import static org.frsim.core.jit.runtime.LazyFlags.SUBTRACTED;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LUSHR;

import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.Slots;
import org.objectweb.asm.Label;

/**
 * Keeps {@code LazyFlags} up to date, and translates a compare and its branch into one JVM branch.
 */
final class FlagEmitter {
  private static final int OVERRIDES =
      (1 << Slots.RESULT) | (1 << Slots.CARRY) | (1 << Slots.OVERFLOW);

  private final Emitter out;

  FlagEmitter(Emitter out) {
    this.out = out;
  }

  /** All four flags come from adding or subtracting the instruction's two operands. */
  void setFromOperands(int origin, Instruction in) {
    out.setSum(Slots.A, in.ri, 0);
    out.setSum(Slots.B, in.rj, in.immediate);
    setOrigin(origin);
  }

  /** Takes NZVC from the top of the stack. */
  void popAll() {
    out.pop(Slots.A);
    out.discard(1 << Slots.B);
    setOrigin(GIVEN);
  }

  /** Says that the slots for these overrides have just been set. */
  void override(int bits) {
    PathState state = out.state;
    if (state.kindMask == ALL) {
      out.setConstant(Slots.KIND, state.kindBits | bits);
    } else if (!state.kindIs(bits, bits)) {
      out.push(Slots.KIND);
      out.op(IOR, bits);
      out.pop(Slots.KIND);
    }
    state.kindMask |= bits;
    state.kindBits |= bits;
  }

  /** Pushes NZVC. */
  void pushAll() {
    PathState state = out.state;
    if (state.kindIs(ALL, GIVEN)) {
      out.push(Slots.A);
      return;
    }
    out.push(Slots.KIND);
    out.push(Slots.A);
    out.push(Slots.B);
    pushOverride(OWN_NZ, Slots.RESULT);
    pushOverride(OWN_C, Slots.CARRY);
    pushOverride(OWN_V, Slots.OVERFLOW);
    out.call(INVOKESTATIC, "org/frsim/core/jit/runtime/LazyFlags", "evaluate", "(IIIIII)I");
  }

  /** Pushes C as 0 or 1. */
  void pushCarry() {
    PathState state = out.state;
    if (state.kindIs(OWN_C, OWN_C)) {
      out.push(Slots.CARRY);
    } else if (state.kindIs(OWN_C | ORIGIN, SUBTRACTED) || state.kindIs(OWN_C | ORIGIN, ADDED)) {
      pushUnsignedLong(Slots.A);
      pushUnsignedLong(Slots.B);
      out.op(state.kindIs(ORIGIN, ADDED) ? LADD : LSUB);
      out.op(LUSHR, 32);
      out.op(L2I);
    } else {
      pushAll();
    }
    out.op(IAND, 1);
  }

  void pushUnsignedLong(int slot) {
    out.push(slot);
    out.op(I2L);
    out.pushLong(0xFFFFFFFFL);
    out.op(LAND);
  }

  /** Jumps if the condition holds, or with {@code negated} if it does not. */
  void jumpIf(Condition condition, boolean negated, Label target) {
    int opcode = pushTest(condition);
    // JVM branches come in opposite pairs, the first of which has an odd opcode.
    out.jump(negated ? ((opcode + 1) ^ 1) - 1 : opcode, target);
  }

  /** Pushes operands and returns the JVM branch that they take when the condition holds. */
  private int pushTest(Condition condition) {
    PathState state = out.state;
    int needed =
        switch (condition) {
          case EQ, NE, N, P -> OWN_NZ;
          case C, NC -> OWN_C;
          case LS, HI -> OWN_NZ | OWN_C;
          case LT, GE, LE, GT -> OWN_NZ | OWN_V;
          default -> ALL;
        };
    boolean ofResult = needed == OWN_NZ;
    if (needed != ALL
        && condition != Condition.N
        && condition != Condition.P
        && state.kindIs(needed | ORIGIN, SUBTRACTED)) {
      int bias = (needed & OWN_C) != 0 ? Integer.MIN_VALUE : 0;
      out.pushSum(Slots.A, bias);
      out.pushSum(Slots.B, bias);
      return comparison(condition) + (IF_ICMPEQ - IFEQ);
    }
    if (ofResult && state.kindIs(OWN_NZ, OWN_NZ)) {
      out.push(Slots.RESULT);
      return comparison(condition);
    }
    if (ofResult
        && (state.kindIs(OWN_NZ | ORIGIN, ADDED) || state.kindIs(OWN_NZ | ORIGIN, SUBTRACTED))) {
      out.push(Slots.A);
      out.push(Slots.B);
      out.op(state.kindIs(ORIGIN, ADDED) ? IADD : ISUB);
      return comparison(condition);
    }
    if (needed == OWN_C) {
      pushCarry();
      return condition == Condition.C ? IFNE : IFEQ;
    }
    out.pushInt(condition.truthTable());
    pushAll();
    out.op(IUSHR);
    out.op(IAND, 1);
    return IFNE;
  }

  private static int comparison(Condition condition) {
    return switch (condition) {
      case EQ -> IFEQ;
      case NE -> IFNE;
      case LT, C, N -> IFLT;
      case GE, NC, P -> IFGE;
      case LE, LS -> IFLE;
      default -> IFGT;
    };
  }

  private void pushOverride(int bit, int slot) {
    out.push(out.state.kindIs(bit, 0) ? Reg.ZERO : slot);
  }

  private void setOrigin(int origin) {
    out.discard(OVERRIDES);
    out.setConstant(Slots.KIND, origin);
    out.state.kindMask = ALL;
    out.state.kindBits = origin;
  }
}
