package org.frsim.core.wait;

import static org.frsim.core.isa.Condition.CARRY;

import java.util.List;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/**
 * Works out the slopes of arithmetic results. Most operations are linear only over a range of their
 * operands, such as until the bits above a mask change, so they bound the operands to that.
 */
final class ArithmeticFlow {
  private static final int DIVISION_STEPS = 32;

  /** They end a signed division, and change nothing if neither operand is negative. */
  private static final List<Operation> SIGNED_CORRECTIONS =
      List.of(Operation.DIV2, Operation.DIV3, Operation.DIV4S);

  private final Cpu cpu;
  private final LoopVariables variables;
  private final FlagFlow flags;
  private final Bounds bounds;

  // A division of a changing value, which is followed as a whole.
  private int divisionStepsLeft;
  private int divisorRegister;
  private List<Operation> corrections = List.of();
  private Slope quotient = Slope.NONE;
  private Slope remainder = Slope.NONE;

  ArithmeticFlow(Cpu cpu, LoopVariables variables, FlagFlow flags, Bounds bounds) {
    this.cpu = cpu;
    this.variables = variables;
    this.flags = flags;
    this.bounds = bounds;
  }

  void clear() {
    divisionStepsLeft = 0;
  }

  /** Whether the next instruction has to go to {@link #continueDivision}. */
  boolean isDividing() {
    return divisionStepsLeft > 0;
  }

  /** ADD, SUB, CMP and their forms with a carry or without flags. Returns the result's slope. */
  Slope sum(Instruction in, int sign, boolean withCarry) {
    Slope first = bounds.linearOrQuotient(variables.read(in.ri));
    Slope second = bounds.linearOrQuotient(variables.read(in.rj));
    if (!first.isNone() && !second.isNone()) {
      first = bounds.linear(first);
      second = bounds.linear(second);
    }
    if (withCarry) {
      flags.keep(CARRY);
    }
    if (in.flagsChanged != 0) {
      int carry = withCarry ? cpu.flags & CARRY : 0;
      flags.setBySum(in.flagsChanged, cpu.r[in.ri], first, sign, source(in), second, carry);
    }
    return first.plus(sign, second);
  }

  /** AND, OR and EOR. */
  void logic(Instruction in) {
    Slope first = variables.read(in.ri);
    Slope second = variables.read(in.rj);
    boolean firstChanges = !first.isNone();
    if (firstChanges) {
      bounds.freeze(second);
    }
    Slope slope = bounds.linearOrQuotient(firstChanges ? first : second);
    int value = firstChanges ? cpu.r[in.ri] : source(in);
    int mask = firstChanges ? source(in) : cpu.r[in.ri];
    int result = logic(in.operation, value, mask);
    if (!slope.isNone()) {
      // The mask treats a run of low bits alike: it passes them, inverts them or fixes them.
      int run = Integer.numberOfTrailingZeros((mask & 1) == 0 ? mask : ~mask);
      if (run < Integer.SIZE) {
        bounds.keepUpperBits(value, slope, run);
      }
      slope = slope.times(logic(in.operation, 1, mask & 1) - logic(in.operation, 0, mask & 1));
    }
    variables.write(in.ri, slope);
    flags.setByResult(result, slope);
  }

  void shift(Instruction in) {
    bounds.freeze(variables.read(in.rj));
    Slope before = bounds.linear(variables.read(in.ri));
    int value = cpu.r[in.ri];
    int bits = source(in) & 31;
    boolean signed = in.operation == Operation.SHIFT_RIGHT_SIGNED;
    Slope after = Slope.NONE;
    int result = signed ? value >> bits : value >>> bits;
    if (in.operation == Operation.SHIFT_LEFT) {
      after = before.times(1 << bits);
      result = value << bits;
    } else if (bits == Integer.SIZE - 1) {
      bounds.keepUpperBits(value, before, bits);
    } else if (!before.isNone()) {
      bounds.keepUpperBits(signed ? value ^ Integer.MIN_VALUE : value, before, Integer.SIZE);
      after =
          before.sparesLowBits(bits)
              ? before.shiftedRight(bits)
              : before.divided(Slope.Kind.QUOTIENT, 1 << bits, value & ((1 << bits) - 1));
    }
    variables.write(in.ri, after);
    flags.setByResult(result, after);
    flags.setByOther(CARRY, before);
  }

  void extend(Instruction in) {
    int bits = Byte.SIZE * in.size;
    int sign = in.operation == Operation.EXTEND_SIGNED ? 1 << (bits - 1) : 0;
    bounds.keepUpperBits(cpu.r[in.ri] ^ sign, variables.read(in.ri), bits);
  }

  /** MUL, MULU, MULH and MULUH, of which one operand may change. */
  void multiply(Instruction in) {
    boolean firstChanges = !variables.read(in.ri).isNone();
    int changing = firstChanges ? in.ri : in.rj;
    int other = firstChanges ? in.rj : in.ri;
    bounds.freeze(variables.read(other));
    Slope operand = bounds.linear(variables.read(changing));
    boolean half =
        in.operation == Operation.MULTIPLY_HALF || in.operation == Operation.MULTIPLY_HALF_UNSIGNED;
    // Below this bit, signed and unsigned operands mean the same.
    int signBit = half ? Short.SIZE - 1 : Integer.SIZE - 1;
    int factor = cpu.r[other];
    Slope product = Slope.NONE;
    if ((cpu.r[changing] | factor) >>> signBit == 0
        && operand.magnitude() * factor <= Integer.MAX_VALUE) {
      product = operand.times(factor);
      bounds.keepUpperBits(cpu.r[changing], operand, signBit);
      bounds.keepUpperBits(cpu.r[changing] * factor, product, Integer.SIZE);
    } else {
      bounds.freeze(operand);
    }
    variables.write(Reg.MDL, product);
    if (!half) {
      variables.write(Reg.MDH, Slope.NONE);
    }
    flags.setByOther(in.flagsChanged, product);
  }

  /** Any division step. A whole division is followed if neither operand is negative. */
  void divide(Instruction in) {
    bounds.freeze(variables.read(in.rj));
    Slope low = bounds.linear(variables.read(Reg.MDL));
    int divisor = source(in);
    boolean signed = in.operation == Operation.DIV0S;
    boolean starts = in.operation == Operation.DIV0U || (signed && cpu.r[Reg.MDL] >= 0);
    if (starts && divisor > 0 && !low.isNone()) {
      int left = Integer.remainderUnsigned(cpu.r[Reg.MDL], divisor);
      bounds.keepUpperBits(cpu.r[Reg.MDL], low, signed ? Integer.SIZE - 1 : Integer.SIZE);
      quotient = low.divided(Slope.Kind.QUOTIENT, divisor, left);
      remainder = low.divided(Slope.Kind.REMAINDER, divisor, left);
      divisorRegister = in.rj;
      corrections = signed ? SIGNED_CORRECTIONS : List.of();
      divisionStepsLeft = DIVISION_STEPS + corrections.size();
      return;
    }
    bounds.freeze(low);
    if (in.operation == Operation.DIV3) {
      flags.keep(Condition.ZERO);
    } else if (in.operation == Operation.DIV1 || in.operation == Operation.DIV2) {
      bounds.freeze(variables.read(Reg.MDH));
    }
    for (int rest = in.registersWritten(); rest != 0; rest &= rest - 1) {
      variables.write(Integer.numberOfTrailingZeros(rest), Slope.NONE);
    }
    flags.setConstant(in.flagsChanged);
  }

  /** Returns false if the instruction is not the division's next step. */
  boolean continueDivision(Instruction in) {
    int correction = corrections.size() - divisionStepsLeft;
    Operation expected = correction < 0 ? Operation.DIV1 : corrections.get(correction);
    if (--divisionStepsLeft == 0) {
      variables.write(Reg.MDL, quotient);
      variables.write(Reg.MDH, remainder);
      flags.setByOther(Condition.ZERO | CARRY, remainder);
    }
    return in.operation == expected && (in.rj == divisorRegister || correction > 0);
  }

  private int source(Instruction in) {
    return cpu.r[in.rj] + in.immediate;
  }

  private static int logic(Operation operation, int a, int b) {
    return operation == Operation.AND ? a & b : operation == Operation.OR ? a | b : a ^ b;
  }
}
