package org.frsim.debug.stack;

import org.frsim.core.bus.Bus;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;

/** Follows code from one instruction to those that can come next in the same function. */
final class Flow {
  /** Told what comes after an instruction. Each call gets facts of its own. */
  interface Visitor {
    void goesTo(int address, Facts facts);

    /** {@code target} is RP as the return read it; it means nothing for RETI. */
    void returns(boolean fromHandler, long target, Facts facts);

    /** The facts before a delay slot, which is followed along with its branch. */
    default void atDelaySlot(int address, Facts facts) {}

    /** A jump through a register whose value is not known, as for a {@code switch}. */
    default void jumpsAnywhere(Facts facts) {}
  }

  private Flow() {}

  static Instruction at(Bus bus, int address) {
    return Instruction.decode(bus.peek(address, 2));
  }

  static void follow(Bus bus, int pc, Facts before, Visitor visitor) {
    Instruction in = at(bus, pc);
    long target = before.get(in.ri);
    Facts facts = before.copy();
    facts.apply(in, pc, bus);
    int next = pc + in.length;
    if (in.isDelayed) {
      visitor.atDelaySlot(next, facts.copy());
      facts.apply(at(bus, next), next, bus);
      next += 2;
    }
    switch (in.operation) {
      case BRANCH -> {
        if (in.condition != Condition.NO) {
          visitor.goesTo(pc + in.displacement, facts.copy());
        }
        if (in.condition != Condition.RA) {
          visitor.goesTo(next, facts);
        }
      }
      case CALL, CALL_INDIRECT -> {
        facts.returnFromCall();
        visitor.goesTo(next, facts);
      }
      case JUMP -> {
        if (in.ri == Reg.RP) {
          visitor.returns(false, target, facts);
        } else if (Facts.baseOf(target) == Reg.ZERO) {
          visitor.goesTo((int) target & ~1, facts);
        } else {
          visitor.jumpsAnywhere(facts);
        }
      }
      case RETI -> visitor.returns(true, Facts.UNKNOWN, facts);
      default -> visitor.goesTo(next, facts);
    }
  }
}
