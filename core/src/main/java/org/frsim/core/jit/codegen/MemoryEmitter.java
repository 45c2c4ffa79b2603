package org.frsim.core.jit.codegen;

import static org.frsim.core.jit.codegen.Emitter.ADDRESS;
import static org.frsim.core.jit.codegen.Emitter.INDEX;
import static org.frsim.core.jit.codegen.Emitter.VALUE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.POP;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.GuestInstruction;
import org.frsim.core.jit.plan.Slots;
import org.frsim.core.jit.runtime.Assumptions;
import org.frsim.core.jit.runtime.JitState;
import org.frsim.core.jit.runtime.LazyFlags;
import org.frsim.core.jit.runtime.Region;
import org.frsim.core.jit.runtime.SlowAccess;
import org.jspecify.annotations.Nullable;

/**
 * Translates the instructions that access memory. A fast access is a bare array access, which
 * throws if the address is not plain memory; {@link JitState} explains why that is enough. A slow
 * access is a call to the bus.
 */
final class MemoryEmitter implements InstructionEmitter {
  /** What an access's offset counts from. */
  private enum Base {
    SLOT,
    ADDRESS_LOCAL,
    GUARDED_STACK
  }

  /**
   * What one access reaches.
   *
   * @param distance how far it is from the instruction's address operand, or from R15
   */
  private record Place(Base base, int slot, int offset, int size, int distance) {
    Place plus(int more) {
      return new Place(base, slot, offset + more, size, distance + more);
    }

    Place asOperand() {
      return new Place(base, slot, offset, size, 0);
    }

    boolean isConstant() {
      return base == Base.SLOT && slot == Reg.ZERO;
    }
  }

  private static final String SLOW_ACCESS = "org/frsim/core/jit/runtime/SlowAccess";

  /** In place of a slot to store: the {@code VALUE} local. */
  private static final int FROM_VALUE = -1;

  private final Emitter out;
  private final FlagEmitter flags;
  private final List<Timing.DataAccess> accessesMade = new ArrayList<>();
  private final StackGuard stack;
  private final RangeGuard ranges;
  private boolean slow;
  private int stackOffset;

  MemoryEmitter(Emitter out, FlagEmitter flags, StackGuard stack) {
    this.stack = stack;
    this.ranges = new RangeGuard(out);
    this.out = out;
    this.flags = flags;
  }

  /**
   * Saves a restart point at {@code pc}, unless the last one is still valid if this instruction
   * throws.
   */
  void prepare(GuestInstruction instruction, int pc) {
    out.state.preparedIndex = null;
    int offset = stack.offsetOf(instruction);
    if (offset != StackGuard.NOT_COVERED) {
      stack.cover(instruction, offset, pc);
      return;
    }
    // A slow access reports itself to the timing model, so all earlier ones must be reported first.
    if ((instruction.slow() && !out.state.untimed.isEmpty())
        || out.state.untimedAccesses + instruction.loads() + instruction.stores()
            > JitState.MAX_UNTIMED_ACCESSES) {
      out.saveRestartPoint(pc);
    }
    out.state.preparedIndex = ranges.cover(instruction, pc);
    PathState.Effects effects = out.state.effects;
    boolean accesses = instruction.loads() + instruction.stores() > 0;
    if (accesses
        && out.state.preparedIndex == null
        && (effects == PathState.Effects.UNREPEATABLE
            || (effects == PathState.Effects.LOADED && instruction.stores() > 1))) {
      out.saveRestartPoint(pc);
    }
  }

  @Override
  public void translate(GuestInstruction instruction) {
    Instruction in = instruction.decoded();
    begin(instruction);
    switch (in.operation) {
      case LOAD -> {
        load(operand(in), false);
        out.pop(in.ri);
      }
      case STORE -> store(operand(in), in.ri);
      case PUSH, PUSH_MANY -> push(in.operation == Operation.PUSH ? 1 << in.ri : in.registerList);
      case POP, POP_MANY -> pop(in.operation == Operation.POP ? 1 << in.ri : in.registerList);
      case ENTER -> {
        store(at(Reg.SP, -4, 4), Reg.FP);
        out.setSum(Reg.FP, Reg.SP, -4);
        out.setSum(Reg.SP, Reg.SP, -in.immediate);
      }
      case LEAVE -> {
        load(at(Reg.FP, 0, 4), false);
        out.setSum(Reg.SP, Reg.FP, 4);
        out.pop(Reg.FP);
      }
      case COPY_FROM_DIRECT, COPY_TO_DIRECT, PUSH_DIRECT -> copyDirect(in);
      case AND_MEMORY, OR_MEMORY, EOR_MEMORY, TEST_MEMORY, EXCHANGE -> modify(in);
      default -> throw in.operation.unhandled();
    }
    end();
  }

  /** For {@link SystemEmitter}: pushes the {@code VALUE} local on the guest's stack. */
  void pushValueOnStack(GuestInstruction instruction) {
    begin(instruction);
    store(at(Reg.SP, -4, 4), FROM_VALUE);
    out.setSum(Reg.SP, Reg.SP, -4);
    end();
  }

  /** For {@link SystemEmitter}: pops a word from the guest's stack into each of these locals. */
  void popFromStack(GuestInstruction instruction, int... locals) {
    begin(instruction);
    for (int i = 0; i < locals.length; i++) {
      load(at(Reg.SP, 4 * i, 4), false);
      out.popTemporary(locals[i]);
    }
    out.setSum(Reg.SP, Reg.SP, 4 * locals.length);
    end();
  }

  private void begin(GuestInstruction instruction) {
    slow = instruction.slow();
    stackOffset = stack.offsetOf(instruction);
    if (slow) {
      out.pushJitState();
      out.pushInt(instruction.pc());
      out.pushBudget();
      out.callJitState("publishPosition", "(IJ)V");
    }
    if (slow && instruction.stores() > 0) {
      out.pushJitState();
      out.push(Slots.MODE);
      out.callJitState("publishMode", "(I)V");
    }
  }

  private void end() {
    if (slow) {
      out.state.effects = PathState.Effects.UNREPEATABLE;
      out.state.mayLeave = true;
    }
  }

  /** The fast accesses of the last instruction, for the timing model. */
  List<Timing.DataAccess> takeAccesses() {
    List<Timing.DataAccess> accesses = List.copyOf(accessesMade);
    accessesMade.clear();
    return accesses;
  }

  private void push(int registers) {
    Place top = at(Reg.SP, 0, 4);
    int offset = 0;
    for (int rest = registers; rest != 0; rest ^= Integer.highestOneBit(rest)) {
      offset -= 4;
      store(top.plus(offset), 31 - Integer.numberOfLeadingZeros(rest));
    }
    out.setSum(Reg.SP, Reg.SP, offset);
  }

  private void pop(int registers) {
    Place top = at(Reg.SP, 0, 4);
    top = Integer.bitCount(registers) > 1 ? pinned(top) : top;
    int offset = 0;
    for (int rest = registers; rest != 0; rest &= rest - 1) {
      load(top.plus(offset), false);
      out.pop(Integer.numberOfTrailingZeros(rest));
      offset += 4;
    }
    // R15 comes last, and keeps the value loaded into it.
    if ((registers & (1 << Reg.SP)) == 0) {
      out.setSum(Reg.SP, Reg.SP, offset);
    }
  }

  private void copyDirect(Instruction in) {
    boolean pushes = in.operation == Operation.PUSH_DIRECT;
    boolean toDirect = in.operation == Operation.COPY_TO_DIRECT;
    int pointer = pushes ? Reg.SP : in.ri;
    Place direct = new Place(Base.SLOT, Reg.ZERO, in.displacement, in.size, 0);
    Place indirect = at(pointer, pushes ? -4 : 0, in.size);
    load(toDirect ? indirect : direct, false);
    out.popTemporary(VALUE);
    store(toDirect ? direct : indirect, FROM_VALUE);
    out.setSum(pointer, pointer, pushes ? -4 : in.size);
  }

  private void modify(Instruction in) {
    Place place = operand(in);
    boolean testOnly = in.operation == Operation.TEST_MEMORY;
    load(place, !testOnly);
    if (in.operation == Operation.EXCHANGE) {
      out.popTemporary(VALUE);
      store(place, in.ri);
      out.pushTemporary(VALUE);
      out.pop(in.ri);
      return;
    }
    out.pushSum(in.rj, in.immediate);
    out.op(
        switch (in.operation) {
          case OR_MEMORY -> IOR;
          case EOR_MEMORY -> IXOR;
          case AND_MEMORY, TEST_MEMORY -> IAND;
          default -> throw in.operation.unhandled();
        });
    out.popTemporary(VALUE);
    if (!testOnly) {
      store(place, FROM_VALUE);
    }
    if (in.flagsChanged != 0) {
      out.pushTemporary(VALUE);
      out.op(ISHL, 32 - 8 * in.size);
      out.pop(Slots.RESULT);
      flags.override(LazyFlags.OWN_NZ);
    }
  }

  private Place operand(Instruction in) {
    PathState state = out.state;
    if (stackOffset != StackGuard.NOT_COVERED) {
      return at(Reg.SP, 0, in.size);
    }
    if (state.isKnown(in.index)) {
      return at(in.base, state.offset(in.index) + in.displacement, in.size).asOperand();
    }
    if (state.isKnown(in.base)) {
      return at(in.index, state.offset(in.base), in.size).asOperand();
    }
    out.push(in.base);
    out.push(in.index);
    out.op(IADD);
    out.popTemporary(ADDRESS);
    return new Place(Base.ADDRESS_LOCAL, 0, 0, in.size, 0);
  }

  private Place at(int register, int offset, int size) {
    if (stackOffset != StackGuard.NOT_COVERED) {
      return new Place(Base.GUARDED_STACK, 0, stackOffset + offset, size, offset);
    }
    int base = out.baseOf(register);
    return new Place(Base.SLOT, base, out.state.offset(register) + offset, size, offset);
  }

  /**
   * The same place, with its address in a local of its own, so that the base register may change.
   */
  private Place pinned(Place place) {
    if (place.base() != Base.SLOT || place.isConstant()) {
      return place;
    }
    pushAddress(place);
    out.popTemporary(ADDRESS);
    return new Place(Base.ADDRESS_LOCAL, 0, 0, place.size(), place.distance());
  }

  private void pushAddress(Place place) {
    if (place.base() == Base.SLOT) {
      out.pushFromBase(place.slot(), place.offset());
    } else {
      out.pushTemporary(ADDRESS);
      out.op(IADD, place.offset());
    }
  }

  /** Pushes the value, zero-extended. */
  private void load(Place place, boolean toModify) {
    if (slow) {
      startSlowCall(place, toModify ? Access.MODIFY : Access.READ);
      out.call(INVOKEVIRTUAL, SLOW_ACCESS, "load", "(L" + RegionClass.JIT_STATE + ";I)I");
      return;
    }
    Assumptions assumptions = out.assumptions;
    out.pushConstant(assumptions.words(), "[I");
    pushIndex(place, assumptions.flat() ? null : assumptions.readTable());
    out.op(IALOAD);
    if (place.size() != 4) {
      pushLaneShift(place);
      out.op(ISHL);
      out.op(IUSHR, 32 - 8 * place.size());
    }
    recordAccess(place, false);
  }

  /** Stores a slot, or the {@code VALUE} local for {@link #FROM_VALUE}. */
  private void store(Place place, int slot) {
    if (slow) {
      startSlowCall(place, Access.READ);
      pushValue(slot);
      out.call(INVOKEVIRTUAL, SLOW_ACCESS, "store", "(L" + RegionClass.JIT_STATE + ";II)V");
      return;
    }
    pushArrayAndIndexToStore(place);
    if (place.size() == 4) {
      pushValue(slot);
    } else {
      // Consecutive byte stores depend on each other through the word, so that chain is kept to an
      // AND and an OR.
      int toTop = 32 - 8 * place.size();
      pushLaneShift(place);
      out.popTemporary(INDEX);
      out.op(DUP2);
      out.op(IALOAD);
      out.pushInt(-1 << toTop);
      out.pushTemporary(INDEX);
      out.op(IUSHR);
      out.op(IXOR, -1);
      out.op(IAND);
      pushValue(slot);
      out.op(ISHL, toTop);
      out.pushTemporary(INDEX);
      out.op(IUSHR);
      out.op(IOR);
    }
    out.op(IASTORE);
    recordAccess(place, true);
  }

  private void pushArrayAndIndexToStore(Place place) {
    Assumptions assumptions = out.assumptions;
    if (!assumptions.usesWriteFloor()
        || out.state.preparedIndex != null
        || place.base() == Base.GUARDED_STACK) {
      out.pushConstant(assumptions.words(), "[I");
      pushIndex(place, assumptions.writeTable());
      return;
    }
    pushIndex(place, null);
    out.op(DUP);
    out.popTemporary(INDEX);
    out.pushField("writeFloor", "I");
    out.jump(IF_ICMPLT, out.bailOut(Region.BELOW_FLOOR));
    out.pushConstant(assumptions.words(), "[I");
    out.pushTemporary(INDEX);
  }

  private void startSlowCall(Place place, Access reason) {
    out.pushConstant(new SlowAccess(place.size(), reason), "L" + SLOW_ACCESS + ";");
    out.pushJitState();
    pushAddress(place);
  }

  private void pushValue(int slot) {
    if (slot == FROM_VALUE) {
      out.pushTemporary(VALUE);
    } else {
      out.push(slot);
    }
  }

  private void pushIndex(Place place, int @Nullable [] table) {
    RangeGuard.Index prepared = out.state.preparedIndex;
    if (prepared != null) {
      ranges.push(prepared, place.distance());
      return;
    }
    if (place.base() == Base.GUARDED_STACK) {
      stack.pushIndex(place.offset());
      return;
    }

    pushAddress(place);
    out.op(IUSHR, 2);
    if (table != null) {
      out.pushConstant(table, "[I");
      pushAddress(place);
      out.op(IUSHR, Bus.PAGE_BITS);
      out.op(IALOAD);
      out.op(IADD);
    }
  }

  /**
   * Pushes the distance in bits from the top of the word to the lane. JVM shifts use only five bits
   * of it, so a byte's address needs no mask.
   */
  private void pushLaneShift(Place place) {
    pushAddress(place);
    if (place.size() == 2) {
      out.op(IAND, 2);
    }
    out.op(ISHL, 3);
  }

  private void recordAccess(Place place, boolean write) {
    PathState state = out.state;
    if (state.effects == PathState.Effects.NONE && !write) {
      state.effects = PathState.Effects.LOADED;
    } else if (state.effects == PathState.Effects.LOADED && write) {
      state.effects = PathState.Effects.UNREPEATABLE;
    }
    if (out.assumptions.timing() != null) {
      accessesMade.add(new Timing.DataAccess(place.size(), write));
      out.pushField("addresses", "[I");
      out.pushInt(state.untimedAccesses++);
      pushAddress(place);
      out.op(IASTORE);
    }
  }
}
