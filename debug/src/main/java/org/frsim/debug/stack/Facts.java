package org.frsim.debug.stack;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.LongUnaryOperator;
import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;

/**
 * What is certain about the registers and the stack at one place in a function. A value is a
 * register's value at the start of the analysis plus an offset; a constant has {@link Reg#ZERO} as
 * that register.
 */
final class Facts {
  static final long UNKNOWN = -1;

  /** R0 to R7, R12, R13, RP, MDH and MDL, which a callee is free to change. */
  static final int SCRATCH = 0x30FF | 1 << Reg.RP | 1 << Reg.MDH | 1 << Reg.MDL;

  private final long[] registers;
  private final Map<Long, Long> slots;

  /** The value at a stack address that the analysed code did not write. */
  private final LongUnaryOperator memory;

  private Facts(long[] registers, Map<Long, Long> slots, LongUnaryOperator memory) {
    this.registers = registers;
    this.slots = slots;
    this.memory = memory;
  }

  /** At a function's entry, where each register is just itself. */
  static Facts atEntry() {
    long[] registers = new long[32];
    Arrays.setAll(registers, register -> value(register, 0));
    return new Facts(registers, new HashMap<>(), address -> UNKNOWN);
  }

  /** In a real frame, where values are numbers and the stack can be read. */
  static Facts in(CallFrame frame, Bus bus) {
    long[] registers = new long[32];
    Arrays.fill(registers, constant(0));
    for (int register = 0; register < Reg.COUNT; register++) {
      OptionalInt value = frame.register(register);
      registers[register] = value.isPresent() ? constant(value.getAsInt()) : UNKNOWN;
    }
    return new Facts(registers, new HashMap<>(), address -> constant(bus.peek((int) address, 4)));
  }

  static long value(int register, int offset) {
    return (long) register << 32 | Integer.toUnsignedLong(offset);
  }

  static int baseOf(long value) {
    return (int) (value >> 32);
  }

  long get(int register) {
    return registers[register];
  }

  /** For each register, where on the stack its first value is kept, or {@link #UNKNOWN}. */
  long[] slotsByRegister() {
    long[] best = new long[Reg.COUNT];
    Arrays.fill(best, UNKNOWN);
    slots.forEach(
        (slot, value) -> {
          int register = firstValueOf(value);
          if (register >= 0
              && (best[register] == UNKNOWN || slot.intValue() > (int) best[register])) {
            best[register] = slot;
          }
        });
    return best;
  }

  /** The register whose first value this is, or -1. */
  static int firstValueOf(long value) {
    return (int) value == 0 && baseOf(value) < Reg.COUNT ? baseOf(value) : -1;
  }

  Facts copy() {
    return new Facts(registers.clone(), new HashMap<>(slots), memory);
  }

  /** Keeps only what also holds on another path, and says whether that lost anything. */
  boolean meet(Facts other) {
    boolean changed = slots.entrySet().retainAll(other.slots.entrySet());
    for (int register = 0; register < Reg.COUNT; register++) {
      if (registers[register] != UNKNOWN && registers[register] != other.registers[register]) {
        registers[register] = UNKNOWN;
        changed = true;
      }
    }
    return changed;
  }

  void returnFromCall() {
    forget(SCRATCH);
  }

  /** Follows the instruction at the address, apart from where it branches. */
  void apply(Instruction in, int pc, Bus bus) {
    long source = add(registers[in.rj], constant(in.immediate));
    switch (in.operation) {
      case MOVE -> registers[in.ri] = source;
      case MOVE_LONG -> {
        int first = bus.peek(pc + 2, 2);
        int extension = in.length == 4 ? first : first << 16 | bus.peek(pc + 4, 2);
        registers[in.ri] = constant(in.longConstant(extension));
      }
      case ADD, ADD_NO_FLAGS -> registers[in.ri] = add(registers[in.ri], source);
      case SUBTRACT, SUBTRACT_NO_FLAGS ->
          registers[in.ri] =
              baseOf(source) == Reg.ZERO ? add(registers[in.ri], constant(-(int) source)) : UNKNOWN;
      case PUSH -> push(registers[in.ri]);
      case PUSH_SYSTEM, PUSH_DIRECT -> push(UNKNOWN);
      case POP -> {
        long value = pop();
        registers[in.ri] = value;
      }
      case POP_SYSTEM -> pop();
      case PUSH_MANY -> {
        for (int rest = in.registerList; rest != 0; rest ^= Integer.highestOneBit(rest)) {
          push(registers[31 - Integer.numberOfLeadingZeros(rest)]);
        }
      }
      case POP_MANY -> {
        for (int rest = in.registerList; rest != 0; rest &= rest - 1) {
          long value = pop();
          registers[Integer.numberOfTrailingZeros(rest)] = value;
        }
      }
      case ENTER -> {
        push(registers[Reg.FP]);
        registers[Reg.FP] = registers[Reg.SP];
        registers[Reg.SP] = add(registers[Reg.SP], constant(4 - in.immediate));
      }
      case LEAVE -> {
        registers[Reg.SP] = registers[Reg.FP];
        registers[Reg.FP] = pop();
      }
      case RETI -> {}
      default -> forget(in.registersWritten());
    }
  }

  private static long constant(int number) {
    return value(Reg.ZERO, number);
  }

  private static long add(long a, long b) {
    if (a == UNKNOWN || b == UNKNOWN || (baseOf(a) != Reg.ZERO && baseOf(b) != Reg.ZERO)) {
      return UNKNOWN;
    }
    return value(baseOf(a) == Reg.ZERO ? baseOf(b) : baseOf(a), (int) a + (int) b);
  }

  private void push(long value) {
    registers[Reg.SP] = add(registers[Reg.SP], constant(-4));
    if (registers[Reg.SP] != UNKNOWN && slots.size() < 2 * Reg.COUNT) {
      slots.put(registers[Reg.SP], value);
    }
  }

  private long pop() {
    long address = registers[Reg.SP];
    registers[Reg.SP] = add(address, constant(4));
    Long pushed = slots.remove(address);
    return pushed != null ? pushed : address == UNKNOWN ? UNKNOWN : memory.applyAsLong(address);
  }

  private void forget(int mask) {
    for (int rest = mask; rest != 0; rest &= rest - 1) {
      registers[Integer.numberOfTrailingZeros(rest)] = UNKNOWN;
    }
  }
}
