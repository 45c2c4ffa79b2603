package org.frsim.core.device;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.Machine;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.core.rules.Rule;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Event;

/**
 * What a device is given of its machine. The registers, events, signals and ports that it creates
 * here are named after it, saved, restored and shown to debuggers automatically. Only its plain
 * Java fields need {@link #state}.
 */
public final class DeviceContext implements Stateful {
  private final Machine machine;
  private final String name;
  private final String section;
  private final List<Register> registers = new ArrayList<>();
  private final List<Signal> signals = new ArrayList<>();
  private final List<Stateful> states = new ArrayList<>();
  private final List<Consumer<Reset>> resetActions = new ArrayList<>();
  private final List<Runnable> haltActions = new ArrayList<>();
  private final List<Runnable> restoreActions = new ArrayList<>();

  /** Use {@link Machine#newDevice}. */
  public DeviceContext(Machine machine, String name, String section) {
    this.machine = machine;
    this.name = name;
    this.section = section;
  }

  public String name() {
    return name;
  }

  /** Where the manual describes the device, such as "core manual 6.6". */
  public String section() {
    return section;
  }

  public Machine machine() {
    return machine;
  }

  /** Declares registers in a space, at offsets counted from {@code base}. */
  public Registers registers(RegisterSpace space, int base) {
    return new Registers(this, space, base, registers);
  }

  /** A reset does not cancel it: do that in {@link #onReset}. */
  public Event event(String eventName, Runnable action) {
    return machine.scheduler().newEvent(name + "." + eventName, action);
  }

  /** A wire that starts low. */
  public Signal signal(String signalName) {
    Signal signal = new Signal(name + "." + signalName);
    signals.add(signal);
    return signal;
  }

  public InputPort input(String portName, Consumer<byte[]> receiver) {
    return machine.ports().newInput(name + "." + portName, receiver);
  }

  public OutputPort output(String portName) {
    return machine.ports().newOutput(name + "." + portName);
  }

  /** Adds the device's own fields to the machine's state. */
  public void state(Stateful fields) {
    states.add(fields);
  }

  /** Runs at power-on and at each reset, once every device's registers have their reset values. */
  public void onReset(Consumer<Reset> action) {
    resetActions.add(action);
  }

  /** Runs once the whole machine is restored, to rebuild what is derived from state. */
  public void onRestored(Runnable action) {
    restoreActions.add(action);
  }

  /** Runs when the firmware exits or crashes, to flush output that is still buffered. */
  public void onHalt(Runnable action) {
    haltActions.add(action);
  }

  /** Reports a broken rule; the detail names the register and field. */
  public void broken(Rule rule, String detail) {
    machine.rules().broken(rule, section, detail);
  }

  public List<Register> declaredRegisters() {
    return Collections.unmodifiableList(registers);
  }

  public List<Signal> declaredSignals() {
    return Collections.unmodifiableList(signals);
  }

  /** Resets these devices together: first all their registers, then their own actions. */
  public static void reset(List<DeviceContext> devices, Reset level) {
    for (DeviceContext device : devices) {
      for (Register register : device.registers) {
        register.reset(level);
      }
    }
    for (DeviceContext device : devices) {
      for (Consumer<Reset> action : device.resetActions) {
        action.accept(level);
      }
    }
  }

  /** For the machine, after an exit or a crash. */
  public void halted() {
    haltActions.forEach(Runnable::run);
  }

  /** For the machine, after a restore. */
  public void restored() {
    restoreActions.forEach(Runnable::run);
  }

  @Override
  public void visitState(StateVisitor state) {
    StateVisitor own = state.within(name);
    for (Register register : registers) {
      register.set(own.i32(register.name(), register.get()));
    }
    for (Stateful fields : states) {
      fields.visitState(own);
    }
    StateVisitor wires = state.within("signal");
    for (Signal signal : signals) {
      signal.visitState(wires);
    }
  }
}
