package org.frsim.devices.gpio;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.frsim.core.device.Signal;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.jspecify.annotations.Nullable;

/**
 * The outside's view of the pins, for use on the board's thread between runs. A message on either
 * port is two bytes: the {@linkplain Pin#number pin} and its level. On the way in, level 2 stops
 * driving the pin.
 */
public final class Pins {
  public static final int RELEASED = 2;

  private final Pads pads;
  private final List<Pin> all;
  private final InputPort input;
  private final OutputPort output;
  private final List<Led> leds = new ArrayList<>();
  private final List<Button> buttons = new ArrayList<>();

  Pins(Pads pads, List<Pin> all, InputPort input, OutputPort output) {
    this.pads = pads;
    this.all = List.copyOf(all);
    this.input = input;
    this.output = output;
  }

  /** In the order of their numbers, among which there may be gaps. */
  public List<Pin> all() {
    return all;
  }

  /** The pin with this name in any letter case, or null. */
  public @Nullable Pin named(String name) {
    for (Pin pin : all) {
      if (pin.name().equalsIgnoreCase(name)) {
        return pin;
      }
    }
    return null;
  }

  public InputPort toBoard() {
    return input;
  }

  public OutputPort fromBoard() {
    return output;
  }

  /** The pin's level, for watching. */
  public Signal wire(Pin pin) {
    return pads.wire(pin.number());
  }

  /** Fits an LED, while the board is built. */
  public void add(Led led) {
    leds.add(led);
    pads.pull(led.pin(), !led.activeHigh());
  }

  /** Fits a button, while the board is built. */
  public void add(Button button) {
    buttons.add(button);
    pads.pull(button.pin(), !button.activeHigh());
  }

  /** Wires the output of a part on the board to a pin, in place of the pin's resistor. */
  public void connect(Pin pin, Signal partOutput) {
    pads.connect(pin, partOutput);
  }

  public static byte[] message(Pin pin, boolean high) {
    return new byte[] {(byte) pin.number(), (byte) (high ? 1 : 0)};
  }

  public boolean isHigh(Pin pin) {
    return wire(pin).isHigh();
  }

  /** Drives the pin from outside. While the chip drives it too, the chip wins. */
  public void drive(Pin pin, boolean high) {
    input.deliver(message(pin, high));
  }

  public void release(Pin pin) {
    input.deliver(new byte[] {(byte) pin.number(), RELEASED});
  }

  public List<Led> leds() {
    return Collections.unmodifiableList(leds);
  }

  public List<Button> buttons() {
    return Collections.unmodifiableList(buttons);
  }

  public boolean isLit(String ledName) {
    Led led = find("LED", ledName, leds, Led::name);
    return isHigh(led.pin()) == led.activeHigh();
  }

  public boolean isPressed(String buttonName) {
    Button button = find("button", buttonName, buttons, Button::name);
    return isHigh(button.pin()) == button.activeHigh();
  }

  public void press(String buttonName, boolean down) {
    Button button = find("button", buttonName, buttons, Button::name);
    if (down) {
      drive(button.pin(), button.activeHigh());
    } else {
      release(button.pin());
    }
  }

  private static <T> T find(String kind, String name, List<T> parts, Function<T, String> nameOf) {
    for (T part : parts) {
      if (nameOf.apply(part).equals(name)) {
        return part;
      }
    }
    List<String> names = parts.stream().map(nameOf).toList();
    throw new IllegalArgumentException(
        "no " + kind + " is named " + name + "; the board has " + names);
  }
}
