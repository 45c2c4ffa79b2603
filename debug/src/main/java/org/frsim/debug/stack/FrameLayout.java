package org.frsim.debug.stack;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.AbstractFrameState;
import org.frsim.debug.code.AbstractValue;
import org.frsim.debug.code.CodeMemory;

/**
 * Where a function keeps, at one of its instructions, the values that it was entered with. It is
 * worked out once from the abstract state, so that unwinding is a few loads.
 */
final class FrameLayout {
  /** The entry value of {@code base} is the register's value less the offset. */
  private record InRegister(int base, int register, int offset) {}

  /** The entry value of {@code base} is at an offset from the entry value of a stack pointer. */
  private record OnStack(int base, int stack, int offset) {}

  private final List<InRegister> inRegisters = new ArrayList<>();
  private final List<OnStack> onStack = new ArrayList<>();

  FrameLayout(AbstractFrameState state) {
    // Later entries win: R15 is the surest holder of a stack pointer.
    for (int register = Reg.TBR; register < Reg.COUNT; register++) {
      if (register != Reg.SSP && register != Reg.USP) {
        addRegister(register, state.get(register));
      }
    }
    for (int register = 0; register <= Reg.SP; register++) {
      addRegister(register, state.get(register));
    }
    addRegister(AbstractValue.OTHER_SP, state.get(state.isOnUserStack() ? Reg.SSP : Reg.USP));
    state
        .slots()
        .forEach(
            (slot, value) -> {
              int base = AbstractValue.base(value);
              if (isEntryValue(base) && AbstractValue.offset(value) == 0 && !isStack(base)) {
                onStack.add(
                    new OnStack(base, AbstractValue.base(slot), AbstractValue.offset(slot)));
              }
            });
    // The prologue's copy lies highest, and the function does not change it.
    onStack.sort(Comparator.comparingInt(OnStack::offset));
  }

  /** Reads the entry values out of a frame that stands at this layout's instruction. */
  EntryValues read(CallFrame frame, CodeMemory memory) {
    EntryValues entry = new EntryValues();
    int otherStack = frame.isOnUserStack() ? Reg.SSP : Reg.USP;
    for (InRegister held : inRegisters) {
      int register = held.register == AbstractValue.OTHER_SP ? otherStack : held.register;
      if (frame.knows(register)) {
        entry.set(held.base, frame.get(register) - held.offset);
      }
    }
    for (OnStack saved : onStack) {
      if (entry.knows(saved.stack)) {
        entry.set(saved.base, memory.peek(entry.values[saved.stack] + saved.offset, 4));
      }
    }
    return entry;
  }

  private void addRegister(int register, long value) {
    int base = AbstractValue.base(value);
    if (isEntryValue(base) && (AbstractValue.offset(value) == 0 || isStack(base))) {
      inRegisters.add(new InRegister(base, register, AbstractValue.offset(value)));
    }
  }

  private static boolean isEntryValue(int base) {
    return (base >= 0 && base < Reg.COUNT)
        || base == AbstractValue.STACKED_PC
        || base == AbstractValue.STACKED_PS;
  }

  private static boolean isStack(int base) {
    return base == Reg.SP || base == AbstractValue.OTHER_SP;
  }
}
