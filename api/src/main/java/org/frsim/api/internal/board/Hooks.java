package org.frsim.api.internal.board;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.frsim.api.Call;
import org.frsim.api.FrsimException;
import org.frsim.api.Hook;
import org.frsim.api.MemoryAccess;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.BusObserver;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.emulation.EmulatedBoard;

/** A board's hooks on functions and address ranges. */
final class Hooks {
  private static final int FIRST_ARGUMENT = 4;
  private static final int REGISTER_ARGUMENTS = 4;

  private final EmulatedBoard board;
  private final Machine machine;
  private final Waiter waiter;
  private final Map<Integer, List<Consumer<Call>>> byAddress = new HashMap<>();
  private final Set<Integer> stops = new HashSet<>();

  Hooks(EmulatedBoard board, Waiter waiter) {
    this.board = board;
    this.machine = board.machine();
    this.waiter = waiter;
  }

  Hook onCall(int address, Consumer<Call> action) {
    List<Consumer<Call>> actions =
        byAddress.computeIfAbsent(address, key -> new CopyOnWriteArrayList<>());
    Consumer<Call> guarded = call -> board.callHook(() -> action.accept(call));
    actions.add(guarded);
    machine.probes().setBreakpoint(address, () -> arrive(address, actions));
    return () -> {
      if (actions.remove(guarded) && actions.isEmpty()) {
        machine.probes().clearBreakpoint(address);
      }
    };
  }

  Hook onAccess(int address, int length, Consumer<MemoryAccess> action) {
    if (length <= 0) {
      throw new FrsimException("a range cannot have " + length + " bytes");
    }
    BusObserver observer =
        (at, size, value, write) ->
            board.callHook(() -> action.accept(new MemoryAccess(at, size, value, write)));
    Bus.Watch watch = new Bus.Watch(address, length, true, true, observer);
    machine.bus().addWatch(watch);
    return () -> machine.bus().removeWatch(watch);
  }

  /** {@code expected} says what is waited for, in the words of a failure. */
  void runTo(int address, String expected) {
    boolean[] arrived = {false};
    Hook hook = onCall(address, call -> arrived[0] = true);
    stops.add(address);
    try {
      waiter.await(new Waiter.Goal(() -> arrived[0], expected), this);
    } finally {
      stops.remove(address);
      hook.close();
    }
  }

  private boolean arrive(int address, List<Consumer<Call>> actions) {
    Call call = new Arrival();
    actions.forEach(action -> action.accept(call));
    // If a hook has changed the PC, the run is restarted, so that no engine continues at the old
    // one.
    return stops.contains(address) || machine.cpu().pc != address;
  }

  private final class Arrival implements Call {
    private final Cpu cpu = machine.cpu();

    @Override
    public int argument(int index) {
      if (index < 0) {
        throw new FrsimException("there is no argument " + index);
      }
      return index < REGISTER_ARGUMENTS
          ? cpu.get(FIRST_ARGUMENT + index)
          : machine.bus().peek(cpu.get(Reg.SP) + 4 * (index - REGISTER_ARGUMENTS), 4);
    }

    @Override
    public void returnWith(int value) {
      cpu.set(FIRST_ARGUMENT, value);
      cpu.set(Reg.PC, cpu.get(Reg.RP));
    }
  }
}
