package org.frsim.core.jit.codegen;

import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;

import java.util.List;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.Block;
import org.frsim.core.jit.plan.GuestInstruction;
import org.frsim.core.jit.runtime.Budget;
import org.frsim.core.jit.runtime.Region;
import org.objectweb.asm.Label;

/** Translates instructions in order, and accounts for each: cycles, stalls and coverage. */
final class Translator {
  private final Emitter out;
  private final ArithmeticEmitter arithmetic;
  private final MemoryEmitter memory;
  private final SystemEmitter system;

  Translator(Emitter out, FlagEmitter flags, StackGuard stack) {
    this.out = out;
    this.arithmetic = new ArithmeticEmitter(out, flags);
    this.memory = new MemoryEmitter(out, flags, stack);
    this.system = new SystemEmitter(out, flags, memory);
  }

  /** Everything up to the branch. No restart point can lie between a branch and its slot. */
  void translateBody(Block block) {
    List<GuestInstruction> body = block.body;
    for (int from = 0, to; from < body.size(); from = to) {
      GuestInstruction instruction = body.get(from);
      to = from + 1;
      if (instruction.isDivision()) {
        while (to < body.size() && body.get(to).isDivision()) {
          to++;
        }
        arithmetic.divide(body.subList(from, to));
      } else {

        memory.prepare(instruction, instruction.pc());
        translate(instruction);
      }
      for (GuestInstruction done : body.subList(from, to)) {
        retire(done, done.decoded().cycles);
      }
      leaveIfAsked(instruction.next());
    }
    if (block.branch != null && block.slot != null) {
      memory.prepare(block.slot, block.branch.pc());
    }
  }

  /** The branch's own work and its delay slot, once it is decided whether it is taken. */
  void translateBranch(Block block, GuestInstruction branch, boolean taken) {
    Instruction in = branch.decoded();
    if (in.operation.isException()) {
      translate(branch);
    } else if (block.isCall()) {
      out.setConstant(Reg.RP, block.end);
    }
    if (taken && in.operation == Operation.BRANCH && out.assumptions.counts() != null) {
      out.state.uncountedTaken.add(branch.pc());
    }
    GuestInstruction slot = block.slot;
    retire(branch, block.branchCycles(taken));
    if (slot != null) {
      translate(slot);
      retire(slot, 1);
    }
  }

  /**
   * Returns to the dispatcher, with {@code pc} to run next, if the last instruction has ended the
   * slice, changed compiled code or let an interrupt in.
   */
  void leaveIfAsked(int pc) {
    if (out.state.mayLeave) {
      system.finishSwap();
      out.saveRestartPoint(pc);
      Label stay = new Label();
      out.pushField("attention", "Z");
      out.jump(IFEQ, stay);
      out.pushJitState();
      out.callJitState("mustLeave", "()Z");
      out.jump(IFNE, out.bailOut(Region.LEAVE));
      out.place(stay);
      out.state.mayLeave = false;
    }
    system.leaveIfInterruptDue(pc);
  }

  private void translate(GuestInstruction instruction) {
    Operation operation = instruction.decoded().operation;
    InstructionEmitter emitter =
        switch (operation.group) {
          case ARITHMETIC, DIVISION -> arithmetic;
          case TRANSFER, STACK, READ_MODIFY_WRITE -> memory;
          case MODE, EXCEPTION -> system;
          case BRANCH -> throw operation.unhandled();
        };
    emitter.translate(instruction);
  }

  private void retire(GuestInstruction instruction, int cycles) {
    out.state.pendingCost += Budget.of(cycles, 1);
    if (out.assumptions.counts() != null) {
      out.state.uncounted.add(instruction.pc());
    }
    if (out.assumptions.timing() != null) {
      out.state.untimed.add(
          new Timing.Executed(instruction.pc(), instruction.decoded().word, memory.takeAccesses()));
    }
  }
}
