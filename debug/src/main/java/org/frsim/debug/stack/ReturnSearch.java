package org.frsim.debug.stack;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.AbstractFrameState;
import org.frsim.debug.code.AbstractValue;
import org.frsim.debug.code.CodeMemory;
import org.frsim.debug.code.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Looks ahead from a frame for a path to its return. It serves code whose entry is not known, or
 * says nothing about the frame, as after a switch of stacks.
 */
final class ReturnSearch implements Flow.Visitor {
  private static final int MAX_STEPS = 20_000;

  /**
   * A return.
   *
   * @param values the registers just before a RETI, or just after a RET
   * @param userStack whether R15 is then the user stack pointer
   */
  record Exit(boolean fromHandler, EntryValues values, boolean userStack) {}

  private record Path(int address, AbstractFrameState state) {}

  private final KnownFunctions functions;
  private final Deque<Path> paths = new ArrayDeque<>();
  private final Set<Integer> seen = new HashSet<>();
  private @Nullable Exit exit;

  private ReturnSearch(KnownFunctions functions) {
    this.functions = functions;
  }

  static @Nullable Exit from(CallFrame frame, CodeMemory memory, KnownFunctions functions) {
    ReturnSearch search = new ReturnSearch(functions);
    AbstractFrameState state =
        AbstractFrameState.inFrame(memory, frame::register, frame.isOnUserStack());
    if (frame.isCalling()) {
      search.calls(AbstractValue.UNKNOWN, frame.pc(), state);
    } else {
      boolean inSlot = frame.position() == CallFrame.Position.IN_DELAY_SLOT;
      search.jumps(inSlot ? frame.pc() - 2 : frame.pc(), state);
    }
    while (search.exit == null && !search.paths.isEmpty() && search.seen.size() < MAX_STEPS) {
      Path path = search.paths.remove();
      if (memory.mayHoldCode(path.address())) {
        Flow.follow(memory, path.address(), path.state(), search);
      }
    }
    return search.exit;
  }

  @Override
  public void fallsThrough(int address, AbstractFrameState state) {
    jumps(address, state);
  }

  @Override
  public void jumps(int address, AbstractFrameState state) {
    if (seen.add(address)) {
      paths.add(new Path(address, state));
    }
  }

  @Override
  public void calls(long target, int returnAddress, AbstractFrameState state) {
    // If another function follows the call, the callee never returns.
    if (!functions.startsFunctionOrPrologue(returnAddress)) {
      jumps(returnAddress, state);
    }
  }

  @Override
  public void returns(boolean fromHandler, long target, AbstractFrameState state) {
    if (!AbstractValue.isConstant(target)) {
      return;
    }
    EntryValues values = new EntryValues();
    for (int register = 0; register < Reg.COUNT; register++) {
      values.setIfConstant(register, state.get(register));
    }
    values.known &= ~(1 << Reg.SSP | 1 << Reg.USP);
    values.setIfConstant(
        AbstractValue.OTHER_SP, state.get(state.isOnUserStack() ? Reg.SSP : Reg.USP));
    values.setIfConstant(fromHandler ? AbstractValue.STACKED_PC : Reg.RP, target);
    values.setIfConstant(AbstractValue.STACKED_PS, state.stackWord(4));
    exit = new Exit(fromHandler, values, state.isOnUserStack());
  }
}
