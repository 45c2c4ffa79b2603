package org.frsim.core.jit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.cpu.IdleLoops;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.jspecify.annotations.Nullable;

/**
 * Decodes blocks. A block stops short of whatever is left to the interpreter: system instructions,
 * breakpoints, idle loops, code that breaks a rule, and code that is not in plain memory. So
 * compiled code needs no checks for any of them.
 */
final class BlockReader {
  /**
   * Keeps a block's cost, and so the distance at which compiled code stops before events, small.
   */
  private static final int MAX_STEPS = 48;

  private static final int MAX_TIMED_STEPS = 12;
  private static final int DIVISION_STEPS = 36;

  private final Bus bus;
  private final Probes probes;
  private final Profile profile;
  private final int worstStall;
  private final Map<Integer, Block> blocks = new HashMap<>();

  /** It remembers what it has read, so it serves for one compilation only. */
  BlockReader(Bus bus, Probes probes, Profile profile, int worstStall) {
    this.bus = bus;
    this.probes = probes;
    this.profile = profile;
    this.worstStall = worstStall;
  }

  Block at(int start) {
    Block block = blocks.get(start);
    if (block == null) {
      block = read(start);
      blocks.put(start, block);
    }
    return block;
  }

  private Block read(int start) {
    List<Step> body = new ArrayList<>();
    int limit = worstStall == 0 ? MAX_STEPS : MAX_TIMED_STEPS;
    int pc = start;
    for (Step step = stepAt(pc); step != null; step = stepAt(pc)) {
      if (step.in().operation.isBranch()) {
        return endWithBranch(start, body, step);
      }
      if (body.size() >= limit + (step.isDivision() ? DIVISION_STEPS : 0)) {
        break;
      }
      body.add(step);
      pc = step.next();
    }
    return new Block(start, body, null, null, pc, worstStall);
  }

  private Block endWithBranch(int start, List<Step> body, Step branch) {
    Instruction in = branch.in();
    boolean toItself = IdleLoops.isBranchToItself(in);
    if (!in.isDelayed && !toItself) {
      return new Block(start, body, branch, null, branch.next(), worstStall);
    }
    Step slot = in.isDelayed ? stepAt(branch.next()) : null;
    if (slot != null
        && slot.in().fitsDelaySlot
        && !(toItself && slot.in().word == Instruction.NOP_WORD)) {
      return new Block(start, body, branch, slot, slot.next(), worstStall);
    }
    return new Block(start, body, null, null, branch.pc(), worstStall);
  }

  private @Nullable Step stepAt(int pc) {
    int word = halfWordAt(pc);
    if (word < 0 || probes.hasBreakpoint(pc)) {
      return null;
    }
    Instruction in = Instruction.decode(word);
    // The interpreter looks at a blank word, in case it is the start of blank memory.
    if (in.operation.isSystem() || in.misusesR15() || in.isBlank) {
      return null;
    }
    int extension = 0;
    for (int offset = 2; offset < in.length; offset += 2) {
      int half = halfWordAt(pc + offset);
      if (half < 0) {
        return null;
      }
      extension = (extension << 16) | half;
    }
    Step step = new Step(pc, in, in.longConstant(extension), false);
    return step.loads() + step.stores() > 0 && profile.isSlow(pc)
        ? new Step(pc, in, 0, true)
        : step;
  }

  private int halfWordAt(int address) {
    int index = bus.codeIndex(address);
    return index < 0 ? -1 : Lanes.extract(bus.words()[index], address, 2);
  }
}
