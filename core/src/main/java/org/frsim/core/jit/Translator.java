package org.frsim.core.jit;

import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IRETURN;

import java.util.List;
import org.frsim.core.cpu.Timing;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.objectweb.asm.Label;

/** Translates instructions in order, and accounts for each: cycles, stalls and coverage. */
final class Translator {
  private final Emitter out;
  private final ArithmeticEmitter arithmetic;
  private final MemoryEmitter memory;

  Translator(Emitter out, FlagEmitter flags, StackGuard stack) {
    this.out = out;
    this.arithmetic = new ArithmeticEmitter(out, flags);
    this.memory = new MemoryEmitter(out, flags, stack);
  }

  /** Everything up to the branch. No checkpoint can lie between a branch and its slot. */
  void translateBody(Block block) {
    List<Step> body = block.body;
    for (int from = 0, to; from < body.size(); from = to) {
      Step step = body.get(from);
      to = from + 1;
      if (step.isDivision()) {
        while (to < body.size() && body.get(to).isDivision()) {
          to++;
        }
        arithmetic.divide(body.subList(from, to));
      } else {
        memory.prepare(step, step.pc());
        translate(step);
      }
      for (Step done : body.subList(from, to)) {
        retire(done, done.in().cycles);
      }
      leaveIfAsked(step.next());
    }
    if (block.branch != null && block.slot != null) {
      memory.prepare(block.slot, block.branch.pc());
    }
  }

  /** The branch's own work and its delay slot, once it is decided whether it is taken. */
  void translateBranch(Block block, Step branch, boolean taken) {
    Instruction in = branch.in();
    if (block.isCall()) {
      out.setConstant(Reg.RP, block.end);
    }
    if (taken && in.operation == Operation.BRANCH && out.environment.counts() != null) {
      out.state.uncountedTaken.add(branch.pc());
    }
    Step slot = block.slot;
    retire(branch, block.branchCycles(taken));
    if (slot != null) {
      translate(slot);
      retire(slot, 1);
    }
  }

  /** After a slow access: returns to the dispatcher if it asks, with {@code pc} to run next. */
  void leaveIfAsked(int pc) {
    if (out.state.mayLeave) {
      out.checkpoint(pc);
      returnIfLeaving();
    }
  }

  /** The same once the frame holds a checkpoint. */
  void returnIfLeaving() {
    Label stay = new Label();
    out.pushField("leave", "Z");
    out.jump(IFEQ, stay);
    out.pushInt(Region.LEAVE);
    out.op(IRETURN);
    out.place(stay);
    out.state.mayLeave = false;
  }

  private void translate(Step step) {
    if (!arithmetic.translate(step)) {
      memory.translate(step);
    }
  }

  private void retire(Step step, int cycles) {
    out.state.unpaid += Frame.cost(cycles, 1);
    if (out.environment.counts() != null) {
      out.state.uncounted.add(step.pc());
    }
    if (out.environment.timing() != null) {
      out.state.untimed.add(new Timing.Executed(step.pc(), step.in().word, memory.takeAccesses()));
    }
  }
}
