package org.frsim.core.jit.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.cpu.CpuModel;
import org.frsim.core.cpu.Exceptions;
import org.frsim.core.cpu.IdleLoops;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.jspecify.annotations.Nullable;

/**
 * Decodes blocks. A block ends before anything that is left to the interpreter: semihosting calls,
 * exceptions other than INT and RETI, breakpoints, idle loops, the heads of wait loops, code that
 * breaks a rule, and code that is not in plain memory. Compiled code therefore needs no checks for
 * any of them.
 */
public final class BlockReader {
  /**
   * Keeps a block's cost, and so the distance at which compiled code stops before events, small.
   */
  private static final int MAX_INSTRUCTIONS = 48;

  private static final int MAX_TIMED_INSTRUCTIONS = 12;
  private static final int DIVISION_STEPS = 36;

  private final CpuModel model;
  private final Exceptions exceptions;
  private final Bus bus;
  private final Probes probes;
  private final Profile profile;
  private final int worstStall;
  private boolean trustsHints = true;
  private final Map<Integer, Block> blocks = new HashMap<>();

  /**
   * A reader caches its blocks and never invalidates them, so use a new one for each compilation.
   */
  public BlockReader(
      CpuModel model,
      Exceptions exceptions,
      Bus bus,
      Probes probes,
      Profile profile,
      int worstStall) {
    this.model = model;
    this.exceptions = exceptions;
    this.bus = bus;
    this.probes = probes;
    this.profile = profile;
    this.worstStall = worstStall;
  }

  /** For a region whose accesses keep leaving their predicted ranges. Call it before reading. */
  public void distrustHints() {
    trustsHints = false;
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
      if (instruction.decoded().operation.isBranch()
          || instruction.decoded().operation.isException()) {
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
    Instruction in = model.decode(word);
    // Only the interpreter checks whether a blank word is the start of blank memory.
    if (needsInterpreter(in) || model.erratumOf(in) != null || in.isBlank) {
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
    boolean accesses = in.loads() + in.stores() > 0 && in.operation != Operation.INT;
    // A direct copy makes two unrelated accesses.
    boolean predictable =
        accesses
            && (in.operation.group != Operation.Group.TRANSFER || in.loads() + in.stores() == 1);
    AccessHint hint = predictable ? profile.accesses().predict(pc, in, bus, trustsHints) : null;
    // A trusted hint is always checked, so it also serves where the page tables say "slow".
    boolean slow = accesses && profile.isSlow(pc) && (hint == null || !trustsHints);
    return new GuestInstruction(pc, in, in.longConstant(extension), slow, slow ? null : hint);
  }

  private boolean needsInterpreter(Instruction in) {
    if (in.operation == Operation.INT) {
      return exceptions.hostMayHandle(in.immediate);
    }
    return in.operation.isException() && in.operation != Operation.RETI;
  }

  private int halfWordAt(int address) {
    int index = bus.codeIndex(address);
    return index < 0 ? -1 : Lanes.extract(bus.words()[index], address, 2);
  }
}
