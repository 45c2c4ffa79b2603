package org.frsim.core.jit.codegen;

import static org.frsim.core.jit.codegen.Emitter.VALUE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LUSHR;
import static org.objectweb.asm.Opcodes.NOP;

import java.util.List;
import org.frsim.core.bus.Lanes;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.GuestInstruction;
import org.frsim.core.jit.plan.Slots;
import org.frsim.core.jit.runtime.LazyFlags;

/** Translates the instructions that work on registers alone. */
final class ArithmeticEmitter implements InstructionEmitter {
  private static final String ALU = "org/frsim/core/cpu/Alu";
  private static final String DIVIDER = "org/frsim/core/cpu/Divider";

  private final Emitter out;
  private final FlagEmitter flags;

  ArithmeticEmitter(Emitter out, FlagEmitter flags) {
    this.out = out;
    this.flags = flags;
  }

  @Override
  public void translate(GuestInstruction instruction) {
    Instruction in = instruction.decoded();
    switch (in.operation) {
      case NOP -> {}
      case MOVE -> out.setSum(in.ri, in.rj, in.immediate);
      case MOVE_LONG -> out.setConstant(in.ri, instruction.constant());
      case ADD_NO_FLAGS -> add(in);
      case SUBTRACT_NO_FLAGS -> combine(in, ISUB);
      case COMPARE -> flags.setFromOperands(LazyFlags.SUBTRACTED, in);
      case ADD -> {
        flags.setFromOperands(LazyFlags.ADDED, in);
        add(in);
      }
      case SUBTRACT -> {
        flags.setFromOperands(LazyFlags.SUBTRACTED, in);
        combine(in, ISUB);
      }
      case ADD_CARRY -> withCarry(in, IADD, "addFlags");
      case SUBTRACT_CARRY -> withCarry(in, ISUB, "subtractFlags");
      case AND -> logic(in, IAND);
      case OR -> logic(in, IOR);
      case EOR -> logic(in, IXOR);
      case SHIFT_LEFT -> shift(in, ISHL);
      case SHIFT_RIGHT -> shift(in, IUSHR);
      case SHIFT_RIGHT_SIGNED -> shift(in, ISHR);
      case EXTEND_SIGNED, EXTEND_UNSIGNED -> {
        pushExtended(in.ri, in.size, in.operation == Operation.EXTEND_SIGNED);
        out.pop(in.ri);
      }
      case MULTIPLY, MULTIPLY_UNSIGNED -> multiply(in);
      case MULTIPLY_HALF, MULTIPLY_HALF_UNSIGNED -> multiplyHalves(in);
      case SEARCH_ZERO -> search(in, "searchZero");
      case SEARCH_ONE -> search(in, "searchOne");
      case SEARCH_CHANGE -> search(in, "searchChange");
      case DIV0S, DIV0U, DIV1, DIV2, DIV3, DIV4S -> divide(List.of(instruction));
      default -> throw in.operation.unhandled();
    }
  }

  /** Translates consecutive division steps, with each run of DIV1 as one call. */
  void divide(List<GuestInstruction> instructions) {
    out.pushJitState();
    out.push(Reg.MDH);
    out.push(Reg.MDL);
    out.push(Slots.DIVISION_SIGNS);
    flags.pushAll();
    out.callJitState("startDivision", "(IIII)L" + DIVIDER + ";");
    for (int from = 0, to; from < instructions.size(); from = to) {
      Instruction in = instructions.get(from).decoded();
      to = from + 1;
      while (in.operation == Operation.DIV1
          && to < instructions.size()
          && instructions.get(to).decoded().word == in.word) {
        to++;
      }
      out.op(DUP);
      out.push(in.rj);
      if (in.operation == Operation.DIV1) {
        out.pushInt(to - from);
        out.call(INVOKEVIRTUAL, DIVIDER, "steps", "(II)V");
      } else {
        out.call(INVOKEVIRTUAL, DIVIDER, dividerMethod(in.operation), "(I)V");
      }
    }
    pushFromDivider("high");
    out.pop(Reg.MDH);
    pushFromDivider("low");
    out.pop(Reg.MDL);
    pushFromDivider("signs");
    out.pop(Slots.DIVISION_SIGNS);
    out.getField(DIVIDER, "flags", "I");
    flags.popAll();
  }

  private static String dividerMethod(Operation operation) {
    return switch (operation) {
      case DIV0S -> "startSigned";
      case DIV0U -> "startUnsigned";
      case DIV2 -> "correctRemainder";
      case DIV3 -> "correctQuotient";
      case DIV4S -> "signQuotient";
      default -> throw operation.unhandled();
    };
  }

  /** The divider is on top of the stack, and stays there. */
  private void pushFromDivider(String field) {
    out.op(DUP);
    out.getField(DIVIDER, field, "I");
  }

  private void search(Instruction in, String method) {
    out.push(in.ri);
    out.call(INVOKESTATIC, ALU, method, "(I)I");
    out.pop(in.ri);
  }

  private void add(Instruction in) {
    PathState state = out.state;
    if (state.isKnown(in.rj)) {
      out.setSum(in.ri, in.ri, state.constants[in.rj] + in.immediate);
    } else if (state.isKnown(in.ri)) {
      out.setSum(in.ri, in.rj, state.constants[in.ri] + in.immediate);
    } else {
      combine(in, IADD);
    }
  }

  private void combine(Instruction in, int opcode) {
    if (opcode == ISUB) {
      out.push(in.ri);
      out.pushSum(in.rj, in.immediate);
    } else if (out.state.isKnown(in.ri)) {
      // The others commute, and HotSpot's first compiler wants a constant second.
      out.pushSum(in.rj, in.immediate);
      out.push(in.ri);
    } else {
      out.push(in.ri);
      out.pushSum(in.rj, in.immediate);
    }
    out.op(opcode);
    out.pop(in.ri);
  }

  private void withCarry(Instruction in, int opcode, String flagMethod) {
    flags.pushCarry();
    out.popTemporary(VALUE);
    out.push(in.ri);
    out.push(in.rj);
    out.pushTemporary(VALUE);
    out.call(INVOKESTATIC, ALU, flagMethod, "(III)I");
    flags.popAll();
    out.push(in.ri);
    out.push(in.rj);
    out.op(opcode);
    out.pushTemporary(VALUE);
    out.op(opcode);
    out.pop(in.ri);
  }

  private void logic(Instruction in, int opcode) {
    combine(in, opcode);
    out.setSum(Slots.RESULT, in.ri, 0);
    flags.override(LazyFlags.OWN_NZ);
  }

  private void shift(Instruction in, int opcode) {
    if (out.state.isKnown(in.rj)) {
      int count = (out.state.constants[in.rj] + in.immediate) & 31;
      out.push(count == 0 ? Reg.ZERO : in.ri);
      out.op(IUSHR, count == 0 ? 0 : opcode == ISHL ? 32 - count : count - 1);
    } else {
      out.push(in.ri);
      out.push(in.rj);
      out.call(
          INVOKESTATIC, ALU, opcode == ISHL ? "carryOfLeftShift" : "carryOfRightShift", "(II)I");
    }
    out.pop(Slots.CARRY);
    out.push(in.ri);
    out.pushSum(in.rj, in.immediate);
    out.op(opcode);
    out.pop(in.ri);
    out.setSum(Slots.RESULT, in.ri, 0);
    flags.override(LazyFlags.OWN_NZ | LazyFlags.OWN_C);
  }

  private void multiply(Instruction in) {
    boolean signed = in.operation == Operation.MULTIPLY;
    pushLong(in.ri, signed);
    pushLong(in.rj, signed);
    out.op(LMUL);
    out.op(DUP2);
    out.op(L2I);
    out.pop(Reg.MDL);
    out.op(LUSHR, 32);
    out.op(L2I);
    out.pop(Reg.MDH);
    if (signed) {
      // Z describes all 64 bits, so the result slot must be non-zero if the high word is.
      out.push(Reg.MDH);
      out.op(DUP);
      out.op(INEG);
      out.op(IOR);
      out.op(IUSHR, 31);
      out.push(Reg.MDL);
      out.op(IOR);
      out.pop(Slots.RESULT);
      out.push(Reg.MDL);
      out.op(ISHR, 31);
      out.push(Reg.MDH);
      out.op(IXOR);
      out.pop(Slots.OVERFLOW);
    } else {
      out.setSum(Slots.RESULT, Reg.MDL, 0);
      out.setSum(Slots.OVERFLOW, Reg.MDH, 0);
    }
    flags.override(LazyFlags.OWN_NZ | LazyFlags.OWN_V);
  }

  private void multiplyHalves(Instruction in) {
    boolean signed = in.operation == Operation.MULTIPLY_HALF;
    pushExtended(in.ri, 2, signed);
    pushExtended(in.rj, 2, signed);
    out.op(IMUL);
    out.pop(Reg.MDL);
    out.setSum(Slots.RESULT, Reg.MDL, 0);
    flags.override(LazyFlags.OWN_NZ);
  }

  private void pushLong(int slot, boolean signed) {
    if (signed) {
      out.push(slot);
      out.op(I2L);
    } else {
      flags.pushUnsignedLong(slot);
    }
  }

  private void pushExtended(int slot, int size, boolean signed) {
    out.push(slot);
    if (signed) {
      out.op(size == 1 ? I2B : I2S);
    } else {
      out.op(IAND, Lanes.mask(size));
    }
  }
}
