package org.frsim.core.cpu;

import static org.frsim.core.isa.Condition.CARRY;
import static org.frsim.core.isa.Condition.NEGATIVE;
import static org.frsim.core.isa.Condition.OVERFLOW;
import static org.frsim.core.isa.Condition.ZERO;

import org.frsim.core.bus.Lanes;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/** Interprets the arithmetic and division groups, apart from the moves, ADDN and CMP. */
final class Arithmetic {
  private final Cpu cpu;
  private final int[] r;
  private final Divider divider = new Divider();

  Arithmetic(Cpu cpu) {
    this.cpu = cpu;
    this.r = cpu.r;
  }

  void execute(Operation operation, int ri, int source, int size) {
    switch (operation) {
      case AND -> r[ri] = logic(r[ri] & source);
      case SHIFT_LEFT -> r[ri] = shifted(r[ri] << source, Alu.carryOfLeftShift(r[ri], source));
      case SHIFT_RIGHT -> r[ri] = shifted(r[ri] >>> source, Alu.carryOfRightShift(r[ri], source));
      case OR -> r[ri] = logic(r[ri] | source);
      case SUBTRACT_NO_FLAGS -> r[ri] -= source;
      case EXTEND_SIGNED -> r[ri] = signExtend(r[ri], size);
      case EXTEND_UNSIGNED -> r[ri] &= Lanes.mask(size);
      case NOP -> {}
      case EOR -> r[ri] = logic(r[ri] ^ source);
      case SHIFT_RIGHT_SIGNED ->
          r[ri] = shifted(r[ri] >> source, Alu.carryOfRightShift(r[ri], source));
      case ADD -> add(ri, source, 0);
      case ADD_CARRY -> add(ri, source, cpu.flags & CARRY);
      case SUBTRACT -> subtract(ri, source, 0);
      case SUBTRACT_CARRY -> subtract(ri, source, cpu.flags & CARRY);
      case MULTIPLY, MULTIPLY_UNSIGNED, MULTIPLY_HALF, MULTIPLY_HALF_UNSIGNED ->
          multiply(operation, r[ri], source);
      case SEARCH_ZERO -> r[ri] = Alu.searchZero(r[ri]);
      case SEARCH_ONE -> r[ri] = Alu.searchOne(r[ri]);
      case SEARCH_CHANGE -> r[ri] = Alu.searchChange(r[ri]);
      case DIV0S, DIV0U, DIV1, DIV2, DIV3, DIV4S -> divide(operation, source);
      default -> throw operation.unhandled();
    }
  }

  private void add(int ri, int source, int carry) {
    cpu.flags = Alu.addFlags(r[ri], source, carry);
    r[ri] += source + carry;
  }

  private void subtract(int ri, int source, int borrow) {
    cpu.flags = Alu.subtractFlags(r[ri], source, borrow);
    r[ri] -= source + borrow;
  }

  int logic(int result) {
    cpu.flags = (cpu.flags & (OVERFLOW | CARRY)) | Alu.signAndZero(result);
    return result;
  }

  private int shifted(int result, int carry) {
    cpu.flags = (cpu.flags & OVERFLOW) | Alu.signAndZero(result) | carry;
    return result;
  }

  static int signExtend(int value, int size) {
    return size == 1 ? (byte) value : size == 2 ? (short) value : value;
  }

  private void multiply(Operation operation, int a, int b) {
    if (operation == Operation.MULTIPLY_HALF) {
      r[Reg.MDL] = logic((short) a * (short) b);
    } else if (operation == Operation.MULTIPLY_HALF_UNSIGNED) {
      r[Reg.MDL] = logic((a & 0xFFFF) * (b & 0xFFFF));
    } else {
      boolean signed = operation == Operation.MULTIPLY;
      long product = signed ? (long) a * b : Integer.toUnsignedLong(a) * Integer.toUnsignedLong(b);
      int low = (int) product;
      boolean zero = signed ? product == 0 : low == 0;
      boolean overflow = product != (signed ? low : Integer.toUnsignedLong(low));
      r[Reg.MDH] = (int) (product >>> 32);
      r[Reg.MDL] = low;
      cpu.flags =
          (cpu.flags & CARRY)
              | (low < 0 ? NEGATIVE : 0)
              | (zero ? ZERO : 0)
              | (overflow ? OVERFLOW : 0);
    }
  }

  private void divide(Operation operation, int divisor) {
    divider.high = r[Reg.MDH];
    divider.low = r[Reg.MDL];
    divider.signs = cpu.divisionSigns;
    divider.flags = cpu.flags;
    divider.execute(operation, divisor);
    r[Reg.MDH] = divider.high;
    r[Reg.MDL] = divider.low;
    cpu.divisionSigns = divider.signs;
    cpu.flags = divider.flags;
  }
}
