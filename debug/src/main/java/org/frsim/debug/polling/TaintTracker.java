package org.frsim.debug.polling;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/**
 * Follows what is read from unknown registers through the CPU's registers and memory, and logs each
 * branch that depends on it. It need not see every instruction: a value in memory is trusted only
 * while the memory still holds it.
 */
public final class TaintTracker implements Probes.Tracer {
  /** Larger terms come from sums and checksums, which no single value would decide. */
  private static final int MAX_TERM_SIZE = 48;

  private static final int MAX_CELLS = 1 << 14;

  private record Cell(int size, Term term) {}

  private final Cpu cpu;
  private final DecisionLog log;
  private final Bus bus;
  private final @Nullable Term[] terms;

  /** The registers before the instruction that has just run. */
  private final int[] before;

  private final Map<Integer, Cell> memory = new HashMap<>();
  private Term.@Nullable Binary flagsTerm;
  private @Nullable RegisterRead pendingRead;

  public TaintTracker(Machine machine, DecisionLog log) {
    cpu = machine.cpu();
    bus = machine.bus();
    this.log = log;
    terms = new Term[cpu.r.length];
    before = new int[cpu.r.length];
  }

  /** The instruction under way has read an unknown register. */
  public void read(RegisterRead read) {
    pendingRead = read;
  }

  /**
   * Starts again after instructions that it did not see, of which the last made the latest read.
   */
  public void resume() {
    Arrays.fill(terms, null);
    flagsTerm = null;
    System.arraycopy(cpu.r, 0, before, 0, before.length);
    if (pendingRead != null) {
      executed(pendingRead.pc(), Instruction.decode(bus.peek(pendingRead.pc(), 2)));
    }
  }

  @Override
  public void enteredHandler(int vector, int returnAddress) {
    flagsTerm = null;
    before[Reg.SP] = cpu.r[Reg.SP];
  }

  @Override
  public void executed(int pc, Instruction in) {
    Term result = follow(pc, in);
    if (in.flagsChanged != 0) {
      flagsTerm = result instanceof Term.Binary binary ? binary : null;
    }
    pendingRead = null;
    System.arraycopy(cpu.r, 0, before, 0, before.length);
  }

  /** Returns the term from which the instruction sets the flags, if it does. */
  private @Nullable Term follow(int pc, Instruction in) {
    int address = before[in.base] + before[in.index] + in.displacement;
    int stack = before[Reg.SP];
    switch (in.operation) {
      case MOVE -> terms[in.ri] = terms[in.rj];
      case LOAD -> terms[in.ri] = load(address, in.size, cpu.r[in.ri]);
      case POP -> terms[in.ri] = load(stack, 4, cpu.r[in.ri]);
      case STORE -> store(address, in.size, terms[in.ri]);
      case PUSH -> store(stack - 4, 4, terms[in.ri]);
      case PUSH_MANY -> transferMany(in.registerList, cpu.r[Reg.SP], true);
      case POP_MANY -> transferMany(in.registerList, stack, false);
      case ADD, ADD_NO_FLAGS -> {
        return compute(Operation.ADD, in);
      }
      case SUBTRACT, SUBTRACT_NO_FLAGS -> {
        return compute(Operation.SUBTRACT, in);
      }
      case AND, OR, EOR, SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> {
        return compute(in.operation, in);
      }
      case COMPARE -> {
        return onOperands(Operation.SUBTRACT, in);
      }
      case MULTIPLY, MULTIPLY_UNSIGNED -> {
        terms[Reg.MDL] = onOperands(Operation.MULTIPLY, in);
        terms[Reg.MDH] = null;
      }
      case EXTEND_UNSIGNED -> terms[in.ri] = truncated(terms[in.ri], in.size);
      case EXTEND_SIGNED -> terms[in.ri] = with(Operation.EXTEND_SIGNED, terms[in.ri], in.size);
      case TEST_MEMORY -> {
        Term value = load(address, 1, bus.peek(address, 1));
        return with(Operation.AND, with(Operation.EXTEND_SIGNED, value, 1), (byte) in.immediate);
      }
      case BRANCH -> {
        if (flagsTerm != null && in.condition != Condition.RA && in.condition != Condition.NO) {
          log.add(pc, flagsTerm, in.condition, cpu.flags, cpu.instructions);
        }
      }
      default -> {
        for (int rest = in.registersWritten(); rest != 0; rest &= rest - 1) {
          terms[Integer.numberOfTrailingZeros(rest)] = null;
        }
      }
    }
    return null;
  }

  private @Nullable Term compute(Operation operation, Instruction in) {
    terms[in.ri] = onOperands(operation, in);
    return terms[in.ri];
  }

  private @Nullable Term onOperands(Operation operation, Instruction in) {
    Term left = terms[in.ri];
    Term right = terms[in.rj];
    if (left == null && right == null) {
      return null;
    }
    Term result =
        new Term.Binary(
            operation,
            left != null ? left : new Term.Constant(before[in.ri]),
            right != null ? right : new Term.Constant(before[in.rj] + in.immediate));
    return result.size() <= MAX_TERM_SIZE ? result : null;
  }

  private static @Nullable Term with(Operation operation, @Nullable Term term, int constant) {
    return term == null || term.size() > MAX_TERM_SIZE
        ? null
        : new Term.Binary(operation, term, new Term.Constant(constant));
  }

  private static @Nullable Term truncated(@Nullable Term term, int size) {
    boolean fits = size == 4 || (term instanceof Term.Input input && input.read().size() <= size);
    return fits ? term : with(Operation.AND, term, Lanes.mask(size));
  }

  private void transferMany(int registers, int lowestAddress, boolean push) {
    int address = lowestAddress;
    for (int rest = registers; rest != 0; rest &= rest - 1, address += 4) {
      int register = Integer.numberOfTrailingZeros(rest);
      if (push) {
        store(address, 4, terms[register]);
      } else {
        terms[register] = load(address, 4, cpu.r[register]);
      }
    }
  }

  private @Nullable Term load(int address, int size, int loaded) {
    if (pendingRead != null) {
      return new Term.Input(pendingRead);
    }
    for (int width = size; width <= 4 && !memory.isEmpty(); width *= 2) {
      Cell cell = memory.get(address & -width);
      if (cell != null && cell.size == width) {
        int shift = Byte.SIZE * (width - size - (address & -size & (width - 1)));
        Term term =
            width == size
                ? cell.term
                : truncated(with(Operation.SHIFT_RIGHT, cell.term, shift), size);
        return term != null && term.evaluate(RegisterRead::value) == loaded ? term : null;
      }
    }
    return null;
  }

  private void store(int address, int size, @Nullable Term term) {
    Term stored = truncated(term, size);
    if (stored != null && memory.size() < MAX_CELLS) {
      memory.put(address & -size, new Cell(size, stored));
    } else if (!memory.isEmpty()) {
      memory.remove(address & -size);
    }
  }
}
