package org.frsim.core.jit.codegen;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INTEGER;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LCONST_1;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LONG;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.TOP;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.Slots;
import org.frsim.core.jit.runtime.Assumptions;
import org.frsim.core.jit.runtime.Budget;
import org.frsim.core.jit.runtime.Region;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/**
 * Writes a region's bytecode, and keeps the {@link PathState} in step with it. A slot is loaded
 * from the {@code JitState} when it is first needed. Constants and sums produce no code until they
 * are used. A restart point stores only the slots that have changed.
 */
final class Emitter {
  /** Locals for use within one instruction. */
  static final int ADDRESS = 4;

  static final int VALUE = 5;
  static final int INDEX = 6;

  /** A computed jump's target, kept across the delay slot. */
  static final int TARGET = 7;

  /**
   * Stands for the value of {@link #TARGET} where a PC is wanted. It is odd, unlike any real one.
   */
  static final int PC_IN_TARGET = 1;

  /** See {@link StackGuard}. */
  static final int STACK_INDEX = 8;

  /** See {@link RangeGuard}. */
  static final int FIRST_RANGE_INDEX = 9;

  static final int RANGE_INDEXES = 3;

  private static final int JIT_STATE = 1;
  private static final int BUDGET = 2;
  private static final int FIRST_SLOT = FIRST_RANGE_INDEX + RANGE_INDEXES;
  private static final int MAX_STACK = 16;
  private static final String PATH = "org/frsim/core/cpu/Timing$Path";
  private static final String COUNTER = "org/frsim/core/cpu/ExecutionCounts$Counter";

  final Assumptions assumptions;
  PathState state = new PathState();

  private final RegionClass owner;
  private final MethodVisitor code;
  private final int usedSlots;
  private final Map<Integer, Label> bailOuts = new HashMap<>();
  private final Map<Integer, Label> mispredictions = new HashMap<>();
  private int mostWaiting;
  private int lastFrameOffset = -1;

  /**
   * Starts the method. It initialises every local, so that one stack map frame is valid everywhere.
   */
  Emitter(RegionClass owner, Assumptions assumptions, int usedSlots) {
    this.owner = owner;
    this.code = owner.method();
    this.assumptions = assumptions;
    this.usedSlots = usedSlots;
    pushField("budget", "J");
    code.visitVarInsn(LSTORE, BUDGET);
    Object[] types = new Object[localCount() - 1];
    Arrays.fill(types, INTEGER);
    types[0] = TOP;
    types[JIT_STATE] = RegionClass.JIT_STATE;
    types[BUDGET] = LONG;
    for (int local = ADDRESS; local < localCount(); local++) {
      op(ICONST_0);
      code.visitVarInsn(ISTORE, local);
    }
    lastFrameOffset = offset();
    code.visitFrame(F_FULL, types.length, types, 0, null);
  }

  /** Ends the method and returns its length in bytes. */
  int finish() {
    Label report = new Label();
    for (Map.Entry<Integer, Label> misprediction : mispredictions.entrySet()) {
      place(misprediction.getValue());
      pushInt(misprediction.getKey());
      popTemporary(VALUE);
      jump(GOTO, report);
    }
    if (!mispredictions.isEmpty()) {
      place(report);
      pushJitState();
      pushTemporary(VALUE);
      putField("mispredictedPc", "I");
      jump(GOTO, bailOut(Region.MISPREDICTED));
    }
    for (Map.Entry<Integer, Label> bailOut : bailOuts.entrySet()) {
      place(bailOut.getValue());
      pushInt(bailOut.getKey());
      op(IRETURN);
    }
    code.visitMaxs(MAX_STACK + mostWaiting, localCount());
    return offset();
  }

  /**
   * A label that returns one of {@link Region}'s codes. Execution resumes at the last restart
   * point.
   */
  Label bailOut(int result) {
    return labelFor(bailOuts, result);
  }

  /** As {@link #bailOut}, for an access by this instruction that left its predicted range. */
  Label misprediction(int pc) {
    return labelFor(mispredictions, pc);
  }

  private static Label labelFor(Map<Integer, Label> labels, int key) {
    Label label = labels.get(key);
    if (label == null) {
      label = new Label();
      labels.put(key, label);
    }
    return label;
  }

  void op(int opcode) {
    code.visitInsn(opcode);
  }

  void pushInt(int value) {
    if (value >= -1 && value <= 5) {
      op(ICONST_0 + value);
    } else if (value == (short) value) {
      code.visitIntInsn(value == (byte) value ? BIPUSH : SIPUSH, value);
    } else {
      code.visitLdcInsn(value);
    }
  }

  void pushLong(long value) {
    code.visitLdcInsn(value);
  }

  /** Applies a two-operand instruction to the top of the stack and a constant. */
  void op(int opcode, int operand) {
    if (operand != 0 || opcode == IAND) {
      pushInt(operand);
      op(opcode);
    }
  }

  void pushTemporary(int local) {
    code.visitVarInsn(ILOAD, local);
  }

  void popTemporary(int local) {
    code.visitVarInsn(ISTORE, local);
  }

  void pushConstant(Object value, String descriptor) {
    owner.pushConstant(value, descriptor);
  }

  void pushJitState() {
    code.visitVarInsn(ALOAD, JIT_STATE);
  }

  void pushField(String name, String descriptor) {
    pushJitState();
    getField(RegionClass.JIT_STATE, name, descriptor);
  }

  void getField(String type, String name, String descriptor) {
    code.visitFieldInsn(GETFIELD, type, name, descriptor);
  }

  void call(int opcode, String type, String name, String descriptor) {
    code.visitMethodInsn(opcode, type, name, descriptor, opcode == INVOKEINTERFACE);
  }

  void callJitState(String name, String descriptor) {
    call(INVOKEVIRTUAL, RegionClass.JIT_STATE, name, descriptor);
  }

  void jump(int opcode, Label target) {
    code.visitJumpInsn(opcode, target);
  }

  void place(Label label) {
    code.visitLabel(label);
    if (label.getOffset() != lastFrameOffset) {
      lastFrameOffset = label.getOffset();
      code.visitFrame(F_SAME, 0, null, 0, null);
    }
  }

  void push(int slot) {
    pushSum(slot, 0);
  }

  /** Pushes {@code slot + constant}. */
  void pushSum(int slot, int constant) {
    int base = baseOf(slot);
    pushFromBase(base, state.offset(slot) + constant);
  }

  /** As {@link PathState#base}, and makes sure that the local holds the value. */
  int baseOf(int slot) {
    bringToLocals((1 << slot) & ~state.known & ~state.sums);
    return state.base(slot);
  }

  void pushFromBase(int base, int offset) {
    if (base == Reg.ZERO) {
      pushInt(offset);
    } else {
      code.visitVarInsn(ILOAD, local(base));
      op(IADD, offset);
    }
  }

  void pop(int slot) {
    change(slot);
    popToLocal(slot, 0);
  }

  void setConstant(int slot, int value) {
    setSum(slot, Reg.ZERO, value);
  }

  /** Sets a slot to {@code from + constant}, which takes no code until the value is needed. */
  void setSum(int slot, int from, int constant) {
    int base = baseOf(from);
    int offset = state.offset(from) + constant;
    if (state.shareBase(slot, from) && state.offset(slot) == offset) {
      return;
    }
    int below = state.stackBelow;
    int above = state.stackAbove;
    int moved = offset - state.offset(slot);
    boolean keepsGuard =
        slot == Reg.SP && state.shareBase(slot, from) && moved == (short) moved && moved % 4 == 0;
    change(slot);
    state.constants[slot] = offset;
    state.bases[slot] = (byte) base;
    if (base == Reg.ZERO) {
      state.known |= 1 << slot;
    } else {
      state.sums |= 1 << slot;
    }
    if (keepsGuard) {
      state.stackBelow = below - moved;
      state.stackAbove = above - moved;
      state.stackShift += moved;
    }
  }

  /** Says that these slots' values will never be looked at, so they need not be stored. */
  void discard(int slots) {
    state.forget(slots & state.dirty);
    state.dirty &= ~slots;
  }

  void bringToLocals(int slots) {
    for (int rest; (rest = slots & ~state.inLocal) != 0; ) {
      int slot = Integer.numberOfTrailingZeros(rest);
      if (!state.isKnown(slot) && !state.isSum(slot)) {
        pushField(Slots.field(slot), "I");
      } else if (state.base(slot) == slot && state.offset(slot) == 0) {
        state.sums &= ~(1 << slot);
        state.inLocal |= 1 << slot;
        continue;
      } else {
        push(slot);
      }
      popToLocal(slot, 0);
    }
  }

  private void change(int slot) {
    state.forget(1 << slot);
    state.dirty |= 1 << slot;
    if (slot == Reg.SP) {
      state.stackBelow = 0;
      state.stackAbove = 0;
    }
  }

  /**
   * Stores the top of the stack in a slot's local. Sums that are based on the old value are
   * computed first, while the new value waits on the stack.
   */
  private void popToLocal(int slot, int waiting) {
    mostWaiting = Math.max(mostWaiting, waiting);
    state.sums &= ~(1 << slot);
    for (int rest = state.sums; rest != 0; rest &= rest - 1) {
      int sum = Integer.numberOfTrailingZeros(rest);
      if (state.isSum(sum) && state.bases[sum] == slot) {
        push(sum);
        popToLocal(sum, waiting + 1);
      }
    }
    state.dropChecksOn(slot);
    code.visitVarInsn(ISTORE, local(slot));
    state.inLocal |= 1 << slot;
  }

  void pushBudget() {
    chargeStalls();
    code.visitVarInsn(LLOAD, BUDGET);
    if (state.pendingCost != 0) {
      pushLong(state.pendingCost);
      op(LSUB);
    }
  }

  void chargeBudget() {
    if (state.pendingCost != 0) {
      pushBudget();
      code.visitVarInsn(LSTORE, BUDGET);
      state.pendingCost = 0;
    }
  }

  /** Charges the budget with the cost times the number on top of the stack. */
  void chargeTimes(long cost) {
    op(I2L);
    pushLong(-cost);
    op(LMUL);
    code.visitVarInsn(LLOAD, BUDGET);
    op(LADD);
    code.visitVarInsn(LSTORE, BUDGET);
  }

  /** Reports the path so far to the timing model, and charges its stalls. This cannot be undone. */
  private void chargeStalls() {
    Timing timing = assumptions.timing();
    if (timing == null || state.untimed.isEmpty()) {
      return;
    }
    pushConstant(timing.pathOf(List.copyOf(state.untimed)), "L" + PATH + ";");
    pushField("addresses", "[I");
    call(INVOKEINTERFACE, PATH, "retired", "([I)I");
    state.untimed.clear();
    state.untimedAccesses = 0;
    state.effects = PathState.Effects.UNREPEATABLE;
    chargeTimes(Budget.of(1, 0));
  }

  /**
   * Makes the present state the JIT state's restart point, with the next instruction at {@code pc}.
   */
  void saveRestartPoint(int pc) {
    storeState();
    pushJitState();
    if (pc == PC_IN_TARGET) {
      pushTemporary(TARGET);
    } else {
      pushInt(pc);
    }
    putField("pc", "I");
  }

  /** Makes sure that the code may throw or bail out, before the instruction at {@code pc}. */
  void allowRestart(int pc) {
    if (state.effects == PathState.Effects.UNREPEATABLE) {
      saveRestartPoint(pc);
    }
  }

  /** Says that a helper has changed these slots in the JIT state. None of them may be dirty. */
  void reload(int slots) {
    state.forget(slots);
    state.stackBelow = 0;
    state.stackAbove = 0;
    state.effects = PathState.Effects.UNREPEATABLE;
  }

  /** Stores the changed slots and the budget. The PC is left out, because a region returns it. */
  void storeState() {
    for (int rest = state.dirty; rest != 0; rest &= rest - 1) {
      int slot = Integer.numberOfTrailingZeros(rest);
      pushJitState();
      push(slot);
      putField(Slots.field(slot), "I");
    }
    pushJitState();
    pushBudget();
    putField("budget", "J");
    state.dirty = 0;
    state.effects = PathState.Effects.NONE;
    countInstructions();
  }

  void putField(String name, String descriptor) {
    code.visitFieldInsn(PUTFIELD, RegionClass.JIT_STATE, name, descriptor);
  }

  private void countInstructions() {
    ExecutionCounts counts = assumptions.counts();
    if (counts != null && !state.uncounted.isEmpty()) {
      pushConstant(counts.counterFor(state.uncounted, state.uncountedTaken), "L" + COUNTER + ";");
      op(DUP);
      getField(COUNTER, "value", "J");
      op(LCONST_1);
      op(LADD);
      code.visitFieldInsn(PUTFIELD, COUNTER, "value", "J");
      state.uncounted.clear();
      state.uncountedTaken.clear();
    }
  }

  private int local(int slot) {
    return FIRST_SLOT + Integer.bitCount(usedSlots & ((1 << slot) - 1));
  }

  private int localCount() {
    return FIRST_SLOT + Integer.bitCount(usedSlots);
  }

  private int offset() {
    Label here = new Label();
    code.visitLabel(here);
    return here.getOffset();
  }
}
