package org.frsim.core.jit.codegen;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IUSHR;

import java.util.List;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.plan.AccessHint;
import org.frsim.core.jit.plan.FastRange;
import org.frsim.core.jit.plan.GuestInstruction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/**
 * Reaches memory without the page tables, for accesses that have an {@link AccessHint}. A constant
 * address needs no check at all. A pointer is compared with the two ends of the predicted range,
 * and that check also covers the following accesses near the same pointer. Covered accesses cannot
 * throw, so they need no restart point.
 */
final class RangeGuard {
  /**
   * Where an instruction's address operand is in the guest memory.
   *
   * @param local the local that holds an index, or {@link #NO_LOCAL}
   * @param words what to add to it
   */
  record Index(int local, int words) {}

  /**
   * A check that has passed. It holds until the local of the base slot changes.
   *
   * @param anchor the offset from the base whose index is in {@code local}
   * @param lowest the least distance from the anchor that it covers, in bytes
   */
  record Check(int base, int anchor, int lowest, int highest, boolean writable, int local) {}

  private static final int NO_LOCAL = -1;

  private final Emitter out;

  RangeGuard(Emitter out) {
    this.out = out;
  }

  /**
   * Makes sure that the instruction's accesses are in plain memory. If the check fails, execution
   * resumes at or before {@code pc}. Returns null if the instruction must use the page tables.
   */
  @Nullable Index cover(GuestInstruction instruction, int pc) {
    AccessHint hint = instruction.hint();
    if (hint == null) {
      return null;
    }
    Instruction in = instruction.decoded();
    PathState state = out.state;
    int pointer =
        in.operation == Operation.LEAVE ? Reg.FP : usesStackPointer(in) ? Reg.SP : in.base;
    int index = in.index;
    if (state.isKnown(pointer)) {
      index = pointer;
      pointer = in.index;
    }
    if (!state.isKnown(index)) {
      if (!hint.trusted()) {
        return null;
      }
      out.allowRestart(pc);
      out.push(pointer);
      out.push(index);
      out.op(IADD);
      return new Index(check(instruction, hint.range(), 0, 0), 0);
    }
    int base = out.baseOf(pointer);
    int offset = state.offset(pointer) + state.offset(index) + in.displacement;
    int below = instruction.lowestAccess();
    int above = usesStackPointer(in) ? below + 4 * (in.loads() + in.stores() - 1) : 0;
    FastRange range = hint.range();
    if (base == Reg.ZERO && range.contains(offset + below) && range.contains(offset + above)) {
      return new Index(NO_LOCAL, (offset >>> 2) + range.tableEntry());
    }
    for (Check check : state.checks) {
      int distance = offset - check.anchor();
      if (check.base() == base
          && distance % 4 == 0
          && (long) distance + below >= check.lowest()
          && (long) distance + above <= check.highest()
          && (check.writable() || in.stores() == 0)) {
        return new Index(check.local(), distance / 4);
      }
    }
    if (!hint.trusted()) {
      return null;
    }
    below -= hint.slackBelow();
    above += hint.slackAbove();
    out.allowRestart(pc);
    out.pushFromBase(base, offset);
    int local = check(instruction, range, below, above);
    state.checks.add(new Check(base, offset, below, above, range.writable(), local));
    return new Index(local, 0);
  }

  /** Pushes the index of the word this many bytes from the instruction's address operand. */
  void push(Index index, int distance) {
    int words = index.words() + distance / 4;
    if (index.local() == NO_LOCAL) {
      out.pushInt(words);
    } else {
      out.pushTemporary(index.local());
      out.op(IADD, words);
    }
  }

  private static boolean usesStackPointer(Instruction in) {
    return in.operation.group == Operation.Group.STACK || in.operation.isSystem();
  }

  /**
   * Takes an address from the stack, and returns the local that then holds its index. With both
   * bounds compared to constants, HotSpot drops its own check on each access.
   */
  private int check(GuestInstruction instruction, FastRange range, int below, int above) {
    int local = freeLocal();
    Label failed = out.misprediction(instruction.pc());
    out.op(IUSHR, 2);
    out.op(IADD, range.tableEntry());
    out.op(DUP);
    out.popTemporary(local);
    out.pushInt(range.firstIndex() - below / 4);
    out.jump(IF_ICMPLT, failed);
    out.pushTemporary(local);
    out.pushInt(range.endIndex() - above / 4);
    out.jump(IF_ICMPGE, failed);
    return local;
  }

  /** If all are in use, the oldest check gives up its local. */
  private int freeLocal() {
    List<Check> checks = out.state.checks;
    int used = 0;
    for (Check check : checks) {
      used |= 1 << (check.local() - Emitter.FIRST_RANGE_INDEX);
    }
    return checks.size() == Emitter.RANGE_INDEXES
        ? checks.remove(0).local()
        : Emitter.FIRST_RANGE_INDEX + Integer.numberOfTrailingZeros(~used);
  }
}
