package org.frsim.core.jit.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.cpu.CpuModel;
import org.frsim.core.cpu.IdleLoops;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.jspecify.annotations.Nullable;

/**
 * Decodes blocks. A block stops short of whatever is left to the interpreter: system instructions,
 * breakpoints, idle loops, the heads of wait loops, code that breaks a rule, and code that is not
 * in plain memory. So compiled code needs no checks for any of them.
 */
public final class BlockReader {
  /**
   * Keeps a block's cost, and so the distance at which compiled code stops before events, small.
   */
  private static final int MAX_INSTRUCTIONS = 48;

  private static final int MAX_TIMED_INSTRUCTIONS = 12;
  private static final int DIVISION_STEPS = 36;

  private final CpuModel model;
  private final Bus bus;
  private final Probes probes;
  private final Profile profile;
  private final int worstStall;
  private final Map<Integer, Block> blocks = new HashMap<>();

  /** It remembers what it has read, so it serves for one compilation only. */
  public BlockReader(CpuModel model, Bus bus, Probes probes, Profile profile, int worstStall) {
    this.model = model;
    this.bus = bus;
    this.probes = probes;
    this.profile = profile;
    this.worstStall = worstStall;
  }

  public Block at(int start) {
    Block block = blocks.get(start);
    if (block == null) {
      block = read(start);
      blocks.put(start, block);
    }
    return block;
  }

  private Block read(int start) {
    List<GuestInstruction> body = new ArrayList<>();
    int limit = worstStall == 0 ? MAX_INSTRUCTIONS : MAX_TIMED_INSTRUCTIONS;
    int pc = start;
    for (GuestInstruction instruction = instructionAt(pc);
        instruction != null;
        instruction = instructionAt(pc)) {
      if (instruction.decoded().operation.isBranch()) {
        return endWithBranch(start, body, instruction);
      }
      if (body.size() >= limit + (instruction.isDivision() ? DIVISION_STEPS : 0)) {
        break;
      }
      body.add(instruction);
      pc = instruction.next();
    }
    return new Block(start, body, null, null, pc, worstStall);
  }

  private Block endWithBranch(int start, List<GuestInstruction> body, GuestInstruction branch) {
    Instruction in = branch.decoded();
    boolean toItself = IdleLoops.isBranchToItself(in);
    if (!in.isDelayed && !toItself) {
      return new Block(start, body, branch, null, branch.next(), worstStall);
    }
    GuestInstruction slot = in.isDelayed ? instructionAt(branch.next()) : null;
    if (slot != null
        && slot.decoded().fitsDelaySlot
        && !(toItself && slot.decoded().word == Instruction.NOP_WORD)) {
      return new Block(start, body, branch, slot, slot.next(), worstStall);
    }
    return new Block(start, body, null, null, branch.pc(), worstStall);
  }

  private @Nullable GuestInstruction instructionAt(int pc) {
    int word = halfWordAt(pc);
    BlockProfile profiled = profile.find(pc);
    if (word < 0 || probes.hasBreakpoint(pc) || (profiled != null && profiled.waitLoop != null)) {
      return null;
    }
    Instruction in = Instruction.decode(word);
    // The interpreter looks at a blank word, in case it is the start of blank memory.
    if (in.operation.isSystem() || model.erratumOf(in) != null || in.isBlank) {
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
    GuestInstruction instruction = new GuestInstruction(pc, in, in.longConstant(extension), false);
    return instruction.loads() + instruction.stores() > 0 && profile.isSlow(pc)
        ? new GuestInstruction(pc, in, 0, true)
        : instruction;
  }

  private int halfWordAt(int address) {
    int index = bus.codeIndex(address);
    return index < 0 ? -1 : Lanes.extract(bus.words()[index], address, 2);
  }
}
