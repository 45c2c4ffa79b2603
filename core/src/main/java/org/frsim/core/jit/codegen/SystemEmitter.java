package org.frsim.core.jit.codegen;

import static org.frsim.core.jit.codegen.Emitter.INDEX;
import static org.frsim.core.jit.codegen.Emitter.TARGET;
import static org.frsim.core.jit.codegen.Emitter.VALUE;
import static org.frsim.core.jit.plan.Slots.MODE;
import static org.frsim.core.jit.plan.Slots.OTHER_STACK_POINTER;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;

import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Divider;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.GuestInstruction;
import org.frsim.core.jit.plan.Slots;
import org.frsim.core.jit.runtime.Handlers;
import org.frsim.core.jit.runtime.InterruptGate;
import org.frsim.core.jit.runtime.Region;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/**
 * Translates the instructions that kernels are made of: those on PS and the banked stack pointers,
 * INT and RETI. After one that may unmask an interrupt, the region goes on unless one is due.
 */
final class SystemEmitter implements InstructionEmitter {
  private static final String HANDLERS = Type.getInternalName(Handlers.class);
  private static final String GATE = Type.getInternalName(InterruptGate.class);

  /** Shifts the S flag into the sign bit. */
  private static final int S_TO_SIGN = Integer.numberOfLeadingZeros(Cpu.S_FLAG);

  private final Emitter out;
  private final FlagEmitter flags;
  private final MemoryEmitter memory;

  SystemEmitter(Emitter out, FlagEmitter flags, MemoryEmitter memory) {
    this.out = out;
    this.flags = flags;
    this.memory = memory;
  }

  @Override
  public void translate(GuestInstruction instruction) {
    Instruction in = instruction.decoded();
    switch (in.operation) {
      case AND_CCR -> changeCcr(in, IAND, in.immediate | ~0xFF);
      case OR_CCR -> changeCcr(in, IOR, in.immediate);
      case SET_ILM -> {
        out.push(MODE);
        out.op(IAND, ~Cpu.ILM_BITS | Cpu.STICKY_ILM_BIT);
        out.op(IOR, (in.immediate << Cpu.ILM_SHIFT) & Cpu.ILM_BITS);
        out.pop(MODE);
        out.state.mayInterrupt = true;
      }
      case MOVE_SYSTEM -> {
        readIntoValue(in.rj);
        writeFromValue(in.ri);
      }
      case PUSH_SYSTEM -> {
        readIntoValue(in.ri);
        memory.pushValueOnStack(instruction);
      }
      case POP_SYSTEM -> {
        memory.popFromStack(instruction, VALUE);
        writeFromValue(in.ri);
      }
      case INT -> trap(instruction);
      case RETI -> returnFromHandler(instruction);
      default -> throw in.operation.unhandled();
    }
  }

  /**
   * Ends an instruction that has changed the mode, with {@code pc} to run next. Writing back a
   * saved PS seldom changes the S flag, so the region assumes that it does not, and leaves if it
   * did.
   */
  void leaveIfInterruptDue(int pc) {
    PathState state = out.state;
    if (!state.mayInterrupt) {
      return;
    }
    boolean swapPending = state.swapPending;
    state.mayInterrupt = false;
    state.swapPending = false;
    out.push(MODE);
    out.call(INVOKESTATIC, GATE, "key", "(I)I");
    if (swapPending) {
      out.pushTemporary(INDEX);
      out.op(IUSHR, 1); // Above every threshold.
      out.op(IOR);
    }
    out.pushField("interruptThreshold", "I");
    Label stay = new Label();
    out.jump(IF_ICMPLE, stay);
    out.state = state.copy();
    if (swapPending) {
      swapStacksUnderMask();
    }
    out.saveRestartPoint(pc);
    out.pushInt(Region.LEAVE);
    out.op(IRETURN);
    out.state = state;
    out.place(stay);
  }

  /**
   * Swaps the stacks now if the S flag has changed, for code that cannot assume that it has not.
   */
  void finishSwap() {
    if (out.state.swapPending) {
      out.state.swapPending = false;
      out.state.stackFlag = PathState.UNKNOWN;
      swapStacksUnderMask();
    }
  }

  private void changeCcr(Instruction in, int opcode, int operand) {
    if (Slots.changesFlags(in)) {
      flags.pushAll();
      out.op(opcode, operand & Condition.ALL_FLAGS);
      flags.popAll();
    }
    boolean sets = opcode == IOR;
    int changed = (sets ? operand : ~operand) & Cpu.MODE_BITS;
    if ((changed & Cpu.S_FLAG) != 0) {
      selectStack(sets ? Cpu.S_FLAG : 0);
    }
    if (changed != 0) {
      out.push(MODE);
      out.op(opcode, sets ? changed : ~changed);
      out.pop(MODE);
    }
    out.state.mayInterrupt = sets && (changed & Cpu.I_FLAG) != 0;
  }

  /** Makes R15 the stack pointer that this value of the S flag selects. */
  private void selectStack(int stackFlag) {
    if (out.state.stackFlag == PathState.UNKNOWN) {
      maskIfStackFlagIsNot(stackFlag);
      swapStacksUnderMask();
    } else if (out.state.stackFlag != stackFlag) {
      out.push(Reg.SP);
      out.push(OTHER_STACK_POINTER);
      out.pop(Reg.SP);
      out.pop(OTHER_STACK_POINTER);
    }
    out.state.stackFlag = stackFlag;
  }

  private void readIntoValue(int register) {
    switch (register) {
      case Reg.PS -> {
        flags.pushAll();
        out.push(Slots.DIVISION_SIGNS);
        out.op(ISHL, Cpu.DIVISION_SHIFT);
        out.op(IOR);
        out.push(MODE);
        out.op(IOR);
      }
      case Reg.SSP, Reg.USP -> {
        if (out.state.stackFlag != PathState.UNKNOWN) {
          out.push(slotOf(register));
        } else {
          maskIfStackFlagIsNot(stackFlagOf(register));
          pushMaskedDifferenceOfStacks();
          out.push(Reg.SP);
          out.op(IXOR);
        }
      }
      case Reg.NONE -> out.pushInt(0);
      default -> out.push(register);
    }
    out.popTemporary(VALUE);
  }

  private void writeFromValue(int register) {
    switch (register) {
      case Reg.PS -> writePs();
      case Reg.SSP, Reg.USP -> {
        if (out.state.stackFlag != PathState.UNKNOWN) {
          popValueInto(slotOf(register));
        } else {
          maskIfStackFlagIsNot(stackFlagOf(register));
          swapStacksUnderMask();
          popValueInto(Reg.SP);
          swapStacksUnderMask();
        }
      }
      case Reg.NONE -> {}
      default -> popValueInto(register);
    }
  }

  private void popValueInto(int slot) {
    out.pushTemporary(VALUE);
    out.pop(slot);
  }

  private void writePs() {
    out.pushTemporary(VALUE);
    out.push(MODE);
    out.op(IXOR);
    popStackFlagAsMask();
    out.pushTemporary(VALUE);
    out.op(IAND, Condition.ALL_FLAGS);
    flags.popAll();
    out.pushTemporary(VALUE);
    out.op(IUSHR, Cpu.DIVISION_SHIFT);
    out.op(IAND, Divider.D0 | Divider.D1);
    out.pop(Slots.DIVISION_SIGNS);
    out.pushTemporary(VALUE);
    out.op(IAND, Cpu.MODE_BITS);
    out.push(MODE);
    out.op(IAND, Cpu.STICKY_ILM_BIT);
    out.op(IOR);
    out.pop(MODE);
    out.state.swapPending = true;
    out.state.mayInterrupt = true;
  }

  /** Leaves the handler's address in {@code TARGET}. */
  private void trap(GuestInstruction instruction) {
    out.saveRestartPoint(instruction.pc());
    pushHandlers();
    out.pushInt(instruction.decoded().immediate);
    out.pushInt(instruction.next());
    out.call(INVOKEVIRTUAL, HANDLERS, "trap", "(II)I");
    out.op(DUP);
    out.popTemporary(TARGET);
    out.pushInt(Region.NO_ENTRY);
    out.jump(IF_ICMPEQ, out.bailOut(Region.INTERPRET));
    out.reload((1 << MODE) | (1 << Reg.SP) | (1 << OTHER_STACK_POINTER));
    out.state.stackFlag = 0;
  }

  /** Leaves the return address in {@code TARGET}. */
  private void returnFromHandler(GuestInstruction instruction) {
    out.allowRestart(instruction.pc());
    pushHandlers();
    out.push(MODE);
    out.call(INVOKEVIRTUAL, HANDLERS, "obstaclesToReturn", "(I)I");
    out.jump(IFNE, out.bailOut(Region.INTERPRET));
    memory.prepare(instruction, instruction.pc());
    memory.popFromStack(instruction, TARGET, VALUE);
    out.pushTemporary(TARGET);
    out.op(IAND, ~1);
    out.popTemporary(TARGET);
    writePs();
    finishSwap();
  }

  private void pushHandlers() {
    out.pushField("handlers", "L" + HANDLERS + ";");
  }

  /** The slot that holds SSP or USP, when the S flag is known. */
  private int slotOf(int register) {
    return out.state.stackFlag == stackFlagOf(register) ? Reg.SP : OTHER_STACK_POINTER;
  }

  private static int stackFlagOf(int register) {
    return register == Reg.USP ? Cpu.S_FLAG : 0;
  }

  // The methods below choose between the stack pointers without a branch. They keep a mask in the
  // INDEX local: all ones to swap the two, and 0 to leave them.

  private void maskIfStackFlagIsNot(int stackFlag) {
    out.push(MODE);
    out.op(IXOR, stackFlag);
    popStackFlagAsMask();
  }

  private void popStackFlagAsMask() {
    out.op(ISHL, S_TO_SIGN);
    out.op(ISHR, 31);
    out.popTemporary(INDEX);
  }

  private void pushMaskedDifferenceOfStacks() {
    out.push(Reg.SP);
    out.push(OTHER_STACK_POINTER);
    out.op(IXOR);
    out.pushTemporary(INDEX);
    out.op(IAND);
  }

  private void swapStacksUnderMask() {
    pushMaskedDifferenceOfStacks();
    out.op(DUP);
    out.push(Reg.SP);
    out.op(IXOR);
    out.pop(Reg.SP);
    out.push(OTHER_STACK_POINTER);
    out.op(IXOR);
    out.pop(OTHER_STACK_POINTER);
  }
}
