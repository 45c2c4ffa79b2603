package org.frsim.core.jit.runtime;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.PageTables;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Exceptions;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.cpu.Timing;

/**
 * Enters interrupt and trap handlers without leaving compiled code. It does to a {@link JitState}
 * what {@link Exceptions} does to the CPU, as long as the stack and the vector are in plain memory.
 */
public final class Handlers {
  private final JitState state;
  private final Cpu cpu;
  private final Bus bus;
  private final Exceptions exceptions;

  Handlers(JitState state, Cpu cpu, Bus bus, Exceptions exceptions) {
    this.state = state;
    this.cpu = cpu;
    this.bus = bus;
    this.exceptions = exceptions;
  }

  /**
   * Called by the dispatcher after {@link Region#LEAVE}. It enters the handler of an interrupt that
   * is due, and returns whether compiled code may go on at {@link JitState#pc}.
   */
  public boolean resume() {
    Timing timing = state.timing;
    if (state.hasSliceEnded() || (state.mode & Cpu.T_FLAG) != 0) {
      return false;
    }
    InterruptController interrupts = exceptions.interruptController();
    if (interrupts == null || !state.isInterruptDue()) {
      return true;
    }
    int vector = interrupts.vector();
    int level = interrupts.level();
    // At the end of a slice, events and limits come before the interrupt.
    int handler =
        Budget.cyclesLeft(state.budget) > 0 ? enterHandler(vector, state.pc) : Region.NO_ENTRY;
    if (handler == Region.NO_ENTRY) {
      return false;
    }
    state.mode = (state.mode & ~Cpu.ILM_BITS) | (level << Cpu.ILM_SHIFT);
    state.pc = handler;
    state.publishPosition(state.pc, state.budget);
    interrupts.accepted(vector);
    state.budget -=
        Budget.of(Exceptions.ENTRY_CYCLES + (timing == null ? 0 : timing.enteredInterrupt()), 0);
    return !state.hasSliceEnded() && !state.isInterruptDue();
  }

  /** Does the work of an INT at a restart point. Returns as {@link #enterHandler} does. */
  public int trap(int vector, int returnAddress) {
    int handler = enterHandler(vector, returnAddress);
    if (handler != Region.NO_ENTRY) {
      state.mode &= ~Cpu.I_FLAG;
    }
    return handler;
  }

  /** Not 0 if only the interpreter can run a RETI in this mode. */
  public int obstaclesToReturn(int presentMode) {
    return (presentMode & Cpu.S_FLAG) | cpu.debugHandlerDepth;
  }

  /**
   * Stacks PS and the return address, and returns the handler's address. It changes nothing and
   * returns {@link Region#NO_ENTRY} in the unusual cases, which it leaves to {@link Exceptions}.
   */
  private int enterHandler(int vector, int returnAddress) {
    boolean onUserStack = (state.mode & Cpu.S_FLAG) != 0;
    int stack = (onUserStack ? state.otherStackPointer : state.r15) - 8;
    int vectorAddress = Exceptions.vectorAddress(state.tbr, vector);
    PageTables tables = bus.tables();

    int vectorIndex = Bus.fastIndex(tables.read(), vectorAddress);
    if (vectorIndex < 0) { // The table may share its page with a device.
      vectorIndex = bus.plainIndex(vectorAddress, 4, false);
    }
    int psIndex = Bus.fastIndex(tables.write(), stack + 4);
    int pcIndex = Bus.fastIndex(tables.write(), stack);
    int[] words = bus.words();
    if ((vectorIndex | psIndex | pcIndex) < 0
        || Exceptions.isMissing(words[vectorIndex])
        || cpu.debugHandlerDepth > 0) {
      return Region.NO_ENTRY;
    }
    int handler = words[vectorIndex] & ~1;
    words[psIndex] = state.mode | (state.divisionSigns << Cpu.DIVISION_SHIFT) | state.flags();
    words[pcIndex] = returnAddress;
    if (onUserStack) {
      state.otherStackPointer = state.r15;
      state.mode &= ~Cpu.S_FLAG;
    }
    state.r15 = stack;
    Timing timing = state.timing;
    if (timing != null) {
      timing.accessed(vectorAddress, 4, false);
      timing.accessed(stack + 4, 4, true);
      timing.accessed(stack, 4, true);
    }
    return handler;
  }
}
