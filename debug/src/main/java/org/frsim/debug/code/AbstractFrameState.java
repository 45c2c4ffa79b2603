package org.frsim.debug.code;

import static org.frsim.debug.code.AbstractValue.OTHER_SP;
import static org.frsim.debug.code.AbstractValue.UNKNOWN;
import static org.frsim.debug.code.AbstractValue.add;
import static org.frsim.debug.code.AbstractValue.base;
import static org.frsim.debug.code.AbstractValue.constant;
import static org.frsim.debug.code.AbstractValue.isConstant;
import static org.frsim.debug.code.AbstractValue.offset;
import static org.objectweb.asm.Opcodes.POP;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/**
 * What is certain about the registers and both stacks at one place in the code, as {@link
 * AbstractValue}s. A state is symbolic if it began at a function's entry, and concrete if it began
 * in a real frame, whose memory can be read.
 */
public final class AbstractFrameState {
  /** R0 to R7, R12, R13, RP, MDH and MDL, which a callee is free to change. */
  public static final int SCRATCH = 0x30FF | 1 << Reg.RP | 1 << Reg.MDH | 1 << Reg.MDL;

  /** The bit of PS that makes R15 the user stack pointer. */
  public static final int S_FLAG = 1 << 5;

  /** Stores are no longer tracked beyond this many slots, and pushes beyond twice as many. */
  private static final int MAX_SLOTS = 40;

  /** Not a register: what the last comparison compared with. */
  private static final int COMPARED = 26;

  /** Not a register: the number of cases that the range check of a {@code switch} allows. */
  private static final int CASES = 27;

  private final CodeMemory memory;
  private final boolean concrete;
  private final long[] registers;

  /** The words that the code has written, by address. Copies share the map until one writes. */
  private Map<Long, Long> slots;

  private boolean ownsSlots;
  private boolean userStack;

  private AbstractFrameState(
      CodeMemory memory,
      boolean concrete,
      long[] registers,
      Map<Long, Long> slots,
      boolean userStack) {
    this.memory = memory;
    this.concrete = concrete;
    this.registers = registers;
    this.slots = slots;
    this.userStack = userStack;
  }

  /** The symbolic state at a function's entry, where each register is just itself. */
  public static AbstractFrameState atEntry(CodeMemory memory, boolean userStack) {
    long[] registers = unknownRegisters();
    for (int register = 0; register < Reg.COUNT; register++) {
      registers[register] = AbstractValue.of(register, 0);
    }
    Map<Long, Long> stacked =
        Map.of(
            AbstractValue.of(Reg.SP, 0), AbstractValue.of(AbstractValue.STACKED_PC, 0),
            AbstractValue.of(Reg.SP, 4), AbstractValue.of(AbstractValue.STACKED_PS, 0));
    return new AbstractFrameState(memory, false, registers, stacked, userStack);
  }

  /** The concrete state of a real frame, given those of its registers that are known. */
  public static AbstractFrameState inFrame(
      CodeMemory memory, IntFunction<OptionalInt> frame, boolean userStack) {
    long[] registers = unknownRegisters();
    for (int register = 0; register < Reg.COUNT; register++) {
      OptionalInt value = frame.apply(register);
      registers[register] = value.isPresent() ? constant(value.getAsInt()) : UNKNOWN;
    }
    // Words can pass through the other stack even if its address is not known.
    long other = registers[userStack ? Reg.SSP : Reg.USP];
    registers[OTHER_SP] = other == UNKNOWN ? AbstractValue.of(OTHER_SP, 0) : other;
    return new AbstractFrameState(memory, true, registers, Map.of(), userStack);
  }

  private static long[] unknownRegisters() {
    long[] registers = new long[CASES + 1];
    Arrays.fill(registers, UNKNOWN);
    registers[Reg.ZERO] = constant(0);
    registers[Reg.NONE] = constant(0);
    return registers;
  }

  /** A register's value. SSP and USP are told apart by {@link #isOnUserStack}. */
  public long get(int register) {
    return register == Reg.PS || register == Reg.PC ? UNKNOWN : registers[indexOf(register)];
  }

  public boolean isOnUserStack() {
    return userStack;
  }

  /** The words that the code has stored, by address. */
  public Map<Long, Long> slots() {
    return Collections.unmodifiableMap(slots);
  }

  /** The word that lies this many bytes above R15. */
  public long stackWord(int offset) {
    return load(add(registers[Reg.SP], offset));
  }

  /** The address that a load, a store or an operation on memory reaches. */
  public long addressOf(Instruction in) {
    return add(add(registers[in.base], registers[in.index]), in.displacement);
  }

  /** The most entries that a jump table can have here, or 0 if no range check was seen. */
  int cases() {
    return isConstant(registers[CASES]) ? Math.max(0, offset(registers[CASES])) : 0;
  }

  AbstractFrameState copy() {
    ownsSlots = false;
    return new AbstractFrameState(memory, concrete, registers.clone(), slots, userStack);
  }

  /** Keeps only what also holds on another path, and says whether that lost anything. */
  boolean meet(AbstractFrameState other) {
    boolean changed = false;
    if (slots != other.slots && !other.slots.entrySet().containsAll(slots.entrySet())) {
      changed = writableSlots().entrySet().retainAll(other.slots.entrySet());
    }
    for (int register = 0; register < registers.length; register++) {
      if (registers[register] != UNKNOWN && registers[register] != other.registers[register]) {
        registers[register] = UNKNOWN;
        changed = true;
      }
    }
    return changed;
  }

  void returnFromCall() {
    forget(SCRATCH | 1 << COMPARED | 1 << CASES);
  }

  /** Follows the instruction at the address, apart from where it branches. */
  void apply(Instruction in, int pc) {
    long source = add(get(in.rj), in.immediate);
    switch (in.operation) {
      case MOVE, MOVE_SYSTEM -> set(in.ri, source);
      case MOVE_LONG -> set(in.ri, constant(Idioms.longConstant(memory, pc)));
      case ADD, ADD_NO_FLAGS -> set(in.ri, add(get(in.ri), source));
      case SUBTRACT, SUBTRACT_NO_FLAGS ->
          set(in.ri, isConstant(source) ? add(get(in.ri), -offset(source)) : UNKNOWN);
      case SHIFT_LEFT -> set(in.ri, shiftLeft(get(in.ri), source));
      case EXTEND_SIGNED, EXTEND_UNSIGNED -> set(in.ri, extend(get(in.ri), in));
      case COMPARE -> {
        registers[COMPARED] = isConstant(source) ? source : UNKNOWN;
        registers[CASES] = UNKNOWN;
      }
      case BRANCH -> noteRangeCheck(in.condition);
      case LOAD -> set(in.ri, in.size == 4 ? load(addressOf(in)) : UNKNOWN);
      case STORE -> store(addressOf(in), in.size == 4 ? get(in.ri) : UNKNOWN, MAX_SLOTS);
      case PUSH, PUSH_SYSTEM -> push(get(in.ri));
      case PUSH_DIRECT -> push(UNKNOWN);
      case POP, POP_SYSTEM -> set(in.ri, pop());
      case PUSH_MANY -> {
        for (int rest = in.registerList; rest != 0; rest ^= Integer.highestOneBit(rest)) {
          push(registers[31 - Integer.numberOfLeadingZeros(rest)]);
        }
      }
      case POP_MANY -> {
        for (int rest = in.registerList; rest != 0; rest &= rest - 1) {
          set(Integer.numberOfTrailingZeros(rest), pop());
        }
      }
      case ENTER -> {
        push(registers[Reg.FP]);
        registers[Reg.FP] = registers[Reg.SP];
        registers[Reg.SP] = add(registers[Reg.SP], 4 - in.immediate);
      }
      case LEAVE -> {
        registers[Reg.SP] = registers[Reg.FP];
        registers[Reg.FP] = pop();
      }
      case OR_CCR -> selectStack(userStack || (in.immediate & S_FLAG) != 0);
      case AND_CCR -> selectStack(userStack && (in.immediate & S_FLAG) != 0);
      case COPY_TO_DIRECT, COPY_FROM_DIRECT -> set(in.ri, add(get(in.ri), in.size));
      case RETI -> {}
      default -> forget(in.registersWritten());
    }
  }

  private int indexOf(int register) {
    if (register != Reg.SSP && register != Reg.USP) {
      return register;
    }
    return (register == Reg.USP) == userStack ? Reg.SP : OTHER_SP;
  }

  private void set(int register, long value) {
    if (register == Reg.PS) {
      // An unknown PS is taken to end a critical section, which stays on its stack.
      selectStack(isConstant(value) ? (offset(value) & S_FLAG) != 0 : userStack);
    } else if (register < Reg.COUNT) {
      registers[indexOf(register)] = value;
    }
  }

  private void selectStack(boolean user) {
    if (user != userStack) {
      long leaving = registers[Reg.SP];
      registers[Reg.SP] = registers[OTHER_SP];
      registers[OTHER_SP] = leaving;
      userStack = user;
    }
  }

  private static long shiftLeft(long value, long count) {
    if (isConstant(value) && isConstant(count)) {
      return constant(offset(value) << offset(count));
    }
    return count == constant(2) ? AbstractValue.of(AbstractValue.WORD_INDEX, 0) : UNKNOWN;
  }

  private static long extend(long value, Instruction in) {
    int unused = 32 - 8 * in.size;
    int top = offset(value) << unused;
    return isConstant(value)
        ? constant(in.operation == Operation.EXTEND_SIGNED ? top >> unused : top >>> unused)
        : UNKNOWN;
  }

  private void noteRangeCheck(Condition condition) {
    if (condition == Condition.HI || condition == Condition.LS) {
      registers[CASES] = add(registers[COMPARED], 1);
    } else if (condition == Condition.C || condition == Condition.NC) {
      registers[CASES] = registers[COMPARED];
    }
  }

  private long load(long address) {
    Long stored = slots.get(address);
    if (stored != null) {
      return stored;
    } else if (base(address) == AbstractValue.WORD_INDEX) {
      return AbstractValue.of(AbstractValue.TABLE_ENTRY, offset(address));
    }
    return concrete && isConstant(address) && memory.contains(offset(address))
        ? constant(memory.peek(offset(address), 4))
        : UNKNOWN;
  }

  private void store(long address, long value, int maxSlots) {
    boolean readable = concrete && isConstant(address);
    if (!readable && base(address) != Reg.SP && base(address) != OTHER_SP) {
      return;
    }
    long word = address & ~3L;
    if (value == UNKNOWN && !readable) {
      release(word);
    } else if (slots.size() < maxSlots || slots.containsKey(word)) {
      writableSlots().put(word, value);
    }
  }

  private void push(long value) {
    registers[Reg.SP] = add(registers[Reg.SP], -4);
    store(registers[Reg.SP], value, 2 * MAX_SLOTS);
  }

  private long pop() {
    long address = registers[Reg.SP];
    long value = load(address);
    registers[Reg.SP] = add(address, 4);
    // An interrupt may now overwrite the slot.
    release(address);
    return value;
  }

  private void release(long address) {
    if (slots.containsKey(address)) {
      writableSlots().remove(address);
    }
  }

  private Map<Long, Long> writableSlots() {
    if (!ownsSlots) {
      slots = new HashMap<>(slots);
      ownsSlots = true;
    }
    return slots;
  }

  private void forget(int mask) {
    for (int rest = mask; rest != 0; rest &= rest - 1) {
      registers[Integer.numberOfTrailingZeros(rest)] = UNKNOWN;
    }
  }
}
