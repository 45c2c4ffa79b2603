package org.frsim.devices.gpio;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.Backplane;

/**
 * Ports A and B and the INT6 and INT7 pins (MB91403 manual 4.8, 4.9 and 1.7.3). A pin takes its
 * level from the chip if that drives it, else from the outside, else from its resistor. Sets of
 * pins are masks, by {@link Pin#number}.
 */
public final class Gpio {
  public static final int PORT_B = (1 << 22) - 1;

  private static final int PORT_A_SHIFT = Pin.PA0.number();
  private static final int PORT_A = 0xF << PORT_A_SHIFT;
  private static final int CHANGE_INTERRUPT = 5;

  private final Backplane backplane;
  private final List<Signal> wires = new ArrayList<>();
  private final Map<Pin, Signal> partOutputs = new LinkedHashMap<>();
  private final OutputPort output;
  private final Pins pins;
  private final Field interruptEnabled;
  private final Field directionA;
  private final Field dataA;
  private final Field directionB;
  private final Field dataB;
  private int pulledUp;

  private int drivenOutside;
  private int outsideLevels;
  private int borrowed;
  private int borrowedOutputs;
  private int borrowedLevels;
  private int levels;
  private boolean changeSeen;

  public Gpio(Backplane backplane, List<Led> leds, List<Button> buttons) {
    this.backplane = backplane;
    DeviceContext device = backplane.machine().newDevice("gpio", "MB91403 manual 4.8");
    for (Pin pin : Pin.values()) {
      wires.add(device.signal(pin.name()));
    }
    wires.get(Pin.INT6.number()).onChange(backplane.externalInterrupt(6)::set);
    wires.get(Pin.INT7.number()).onChange(backplane.externalInterrupt(7)::set);
    for (Led led : leds) {
      pulledUp |= led.activeHigh() ? 0 : led.pin().mask();
    }
    for (Button button : buttons) {
      pulledUp |= button.activeHigh() ? 0 : button.pin().mask();
    }
    output = device.output("out");
    pins = new Pins(device.input("in", this::receive), wires, leds, buttons);
    backplane.connectors().add(pins);

    Registers registers = device.registers(backplane.area(4), 0x20);
    Register controlA =
        registers.word("PACR", 0x00).describedAs("Port A control").onWrite(this::update);
    interruptEnabled = controlA.flag("INTEN", 8);
    directionA = controlA.field("PADIR", 0, 4);
    Register portA = registers.word("PADR", 0x04).describedAs("Port A data").onWrite(this::update);
    dataA =
        portA
            .afterRead(this::acknowledge)
            .field("PADATA", 0, 4)
            .reads(() -> levels >>> PORT_A_SHIFT);
    Register controlB =
        registers.word("PBCR", 0x10).describedAs("Port B control").onWrite(this::update);
    directionB = controlB.field("PBDIR", 0, 22);
    Register portB = registers.word("PBDR", 0x14).describedAs("Port B data").onWrite(this::update);
    dataB = portB.field("PBDATA", 0, 22).reads(() -> levels);

    device.state(this::visitState);
    device.onReset(level -> update());
  }

  public Pins pins() {
    return pins;
  }

  /** Wires the output of a part on the board to a pin, in place of the pin's resistor. */
  public void connect(Pin pin, Signal partOutput) {
    if (partOutputs.putIfAbsent(pin, partOutput) != null) {
      throw new IllegalArgumentException("two parts drive pin " + pin);
    }
    partOutput.onChange(high -> update());
  }

  /** The External IF takes these pins from port B, and drives some of them (manual 4.9.1). */
  public void lend(int taken, int outputs, int outputLevels) {
    if (taken != borrowed || outputs != borrowedOutputs || outputLevels != borrowedLevels) {
      borrowed = taken;
      borrowedOutputs = outputs;
      borrowedLevels = outputLevels;
      update();
    }
  }

  private void receive(byte[] message) {
    if (message.length == 2 && message[0] >= 0 && message[0] < wires.size()) {
      int pin = 1 << message[0];
      drivenOutside = overlay(drivenOutside, pin, message[1] == Pins.RELEASED ? 0 : -1);
      outsideLevels = overlay(outsideLevels, pin, message[1] == 0 ? 0 : -1);
      update();
    }
  }

  private void acknowledge() {
    changeSeen = false;
    backplane.externalInterrupt(CHANGE_INTERRUPT).set(false);
  }

  private void update() {
    int outputs = (directionA.get() << PORT_A_SHIFT) | (directionB.get() & ~borrowed);
    int now = overlay(restingLevels(), drivenOutside, outsideLevels);
    now = overlay(now, outputs, (dataA.get() << PORT_A_SHIFT) | dataB.get());
    now = overlay(now, borrowedOutputs, borrowedLevels);
    int changed = now ^ levels;
    levels = now;
    changeSeen = interruptEnabled.isSet() && (changeSeen || (changed & PORT_A & ~outputs) != 0);
    for (int rest = changed; rest != 0; rest &= rest - 1) {
      int pin = Integer.numberOfTrailingZeros(rest);
      int level = (now >>> pin) & 1;
      wires.get(pin).set(level != 0);
      output.send(new byte[] {(byte) pin, (byte) level});
    }
    backplane.externalInterrupt(CHANGE_INTERRUPT).set(changeSeen);
  }

  private int restingLevels() {
    int resting = pulledUp;
    for (Map.Entry<Pin, Signal> part : partOutputs.entrySet()) {
      resting = overlay(resting, part.getKey().mask(), part.getValue().isHigh() ? -1 : 0);
    }
    return resting;
  }

  private static int overlay(int below, int mask, int above) {
    return (below & ~mask) | (above & mask);
  }

  private void visitState(StateVisitor state) {
    int all = (1 << wires.size()) - 1;
    drivenOutside = state.i32("drivenOutside", drivenOutside, 0, all);
    outsideLevels = state.i32("outsideLevels", outsideLevels, 0, all);
    borrowed = state.i32("borrowed", borrowed, 0, PORT_B);
    borrowedOutputs = state.i32("borrowedOutputs", borrowedOutputs, 0, PORT_B);
    borrowedLevels = state.i32("borrowedLevels", borrowedLevels, 0, PORT_B);
    levels = state.i32("levels", levels, 0, all);
    changeSeen = state.bool("changeSeen", changeSeen);
  }
}
