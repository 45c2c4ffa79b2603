package org.frsim.core.wait;

import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/**
 * Looks at each instruction just before it runs, and gives its results their slopes. Whatever
 * decides the path, an address or the CPU's mode is bounded so that it stays the same.
 */
final class DataFlow {
  private final Cpu cpu;
  private final LoopVariables variables;
  private final MemoryFlow memory;
  private final Bounds bounds;
  private final FlagFlow flags;
  private final ArithmeticFlow arithmetic;

  private int psAtStart;
  private int systemStackAtStart;
  private int userStackAtStart;

  DataFlow(Cpu cpu, LoopVariables variables, MemoryFlow memory, Bounds bounds) {
    this.cpu = cpu;
    this.variables = variables;
    this.memory = memory;
    this.bounds = bounds;
    flags = new FlagFlow(bounds);
    arithmetic = new ArithmeticFlow(cpu, variables, flags, bounds);
  }

  void start(Slope[] assumedSlopes) {
    variables.clear(assumedSlopes);
    memory.clear();
    bounds.clear();
    flags.clear();
    arithmetic.clear();
    variables.write(Reg.ZERO, Slope.NONE);
    bounds.freeze(variables.read(Reg.SP));
    psAtStart = cpu.get(Reg.PS);
    systemStackAtStart = cpu.get(Reg.SSP);
    userStackAtStart = cpu.get(Reg.USP);
  }

  /** Returns false if an iteration that holds this instruction cannot be skipped. */
  boolean follow(Instruction in) {
    if (arithmetic.isDividing()) {
      return arithmetic.continueDivision(in);
    }
    switch (in.operation) {
      case NOP -> {}
      case MOVE -> variables.write(in.ri, variables.read(in.rj));
      case MOVE_LONG -> variables.write(in.ri, Slope.NONE);
      case ADD, ADD_NO_FLAGS -> variables.write(in.ri, arithmetic.sum(in, 1, false));
      case SUBTRACT, SUBTRACT_NO_FLAGS -> variables.write(in.ri, arithmetic.sum(in, -1, false));
      case ADD_CARRY -> variables.write(in.ri, arithmetic.sum(in, 1, true));
      case SUBTRACT_CARRY -> variables.write(in.ri, arithmetic.sum(in, -1, true));
      case COMPARE -> arithmetic.sum(in, -1, false);
      case AND, OR, EOR -> arithmetic.logic(in);
      case SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> arithmetic.shift(in);
      case EXTEND_SIGNED, EXTEND_UNSIGNED -> arithmetic.extend(in);
      case MULTIPLY, MULTIPLY_UNSIGNED, MULTIPLY_HALF, MULTIPLY_HALF_UNSIGNED ->
          arithmetic.multiply(in);
      case DIV0S, DIV0U, DIV1, DIV2, DIV3, DIV4S -> arithmetic.divide(in);
      case LOAD -> variables.write(in.ri, memory.load(address(in), in.size));
      case STORE -> store(address(in), in.size, in.ri);
      case BRANCH -> flags.keep(in.condition);
      case JUMP -> constant(in.ri);
      case CALL -> variables.write(Reg.RP, Slope.NONE);
      case CALL_INDIRECT -> {
        constant(in.ri);
        variables.write(Reg.RP, Slope.NONE);
      }
      case PUSH, POP, PUSH_MANY, POP_MANY, ENTER, LEAVE -> useStack(in);
      case TEST_MEMORY -> {
        constant(in.rj);
        bounds.freeze(memory.load(address(in), in.size));
        flags.setConstant(in.flagsChanged);
      }
      case AND_MEMORY, OR_MEMORY, EOR_MEMORY, EXCHANGE -> modifyMemory(in);
      case MOVE_SYSTEM, PUSH_SYSTEM, POP_SYSTEM, AND_CCR, OR_CCR, SET_ILM -> changeMode(in);
      default -> {
        return false;
      }
    }
    return memory.isRepeatable();
  }

  /** At the end of the iteration: whether later ones will repeat it, within the bounds. */
  boolean finish() {
    int flagInputs = flags.inputs();
    flags.keep(flagInputs);
    return variables.confirmSlopes(bounds)
        && !arithmetic.isDividing()
        && ((cpu.get(Reg.PS) ^ psAtStart) & (flagInputs | ~Condition.ALL_FLAGS)) == 0
        && cpu.get(Reg.SSP) == systemStackAtStart
        && cpu.get(Reg.USP) == userStackAtStart;
  }

  /** Returns the register's value, which must be the same in later iterations. */
  private int constant(int register) {
    bounds.freeze(variables.read(register));
    return cpu.r[register];
  }

  private int address(Instruction in) {
    return constant(in.base) + constant(in.index) + in.displacement;
  }

  private void store(int address, int size, int register) {
    memory.store(address, size, cpu.r[register], variables.read(register));
  }

  private void useStack(Instruction in) {
    int stack = constant(Reg.SP);
    switch (in.operation) {
      case PUSH -> store(stack - 4, 4, in.ri);
      case POP -> variables.write(in.ri, memory.load(stack, 4));
      case PUSH_MANY -> {
        for (int register = Reg.SP; register >= 0; register--) {
          if ((in.registerList >>> register & 1) != 0) {
            stack -= 4;
            store(stack, 4, register);
          }
        }
      }
      case POP_MANY -> {
        for (int rest = in.registerList; rest != 0; rest &= rest - 1, stack += 4) {
          variables.write(Integer.numberOfTrailingZeros(rest), memory.load(stack, 4));
        }
      }
      case ENTER -> {
        store(stack - 4, 4, Reg.FP);
        variables.write(Reg.FP, Slope.NONE);
      }
      default -> variables.write(Reg.FP, memory.load(constant(Reg.FP), 4));
    }
  }

  private void modifyMemory(Instruction in) {
    int address = address(in);
    constant(in.rj);
    constant(in.ri);
    bounds.freeze(memory.load(address, in.size));
    memory.store(address, in.size, 0, Slope.NONE);
    if (in.operation == Operation.EXCHANGE) {
      variables.write(in.ri, Slope.NONE);
    }
    flags.setConstant(in.flagsChanged);
  }

  /** PS and the stack pointers are not variables, so all that goes into them is kept constant. */
  private void changeMode(Instruction in) {
    int stack = constant(Reg.SP);
    switch (in.operation) {
      case MOVE_SYSTEM -> {
        readSystem(in.rj);
        writeSystem(in.ri);
      }
      case PUSH_SYSTEM -> {
        readSystem(in.ri);
        memory.store(stack - 4, 4, 0, Slope.NONE);
      }
      case POP_SYSTEM -> {
        bounds.freeze(memory.load(stack, 4));
        writeSystem(in.ri);
      }
      case AND_CCR -> flags.setConstant(~in.immediate & Condition.ALL_FLAGS);
      case OR_CCR -> flags.setConstant(in.immediate & Condition.ALL_FLAGS);
      default -> {}
    }
  }

  private void readSystem(int register) {
    if (register == Reg.PS) {
      flags.keep(Condition.ALL_FLAGS);
    } else if (register <= Reg.SP) {
      constant(register);
    }
  }

  private void writeSystem(int register) {
    if (register == Reg.PS) {
      flags.setConstant(Condition.ALL_FLAGS);
    } else if (register <= Reg.SP) {
      variables.write(register, Slope.NONE);
    }
  }
}
