package org.frsim.devices.gpio;

import java.util.List;
import java.util.function.Function;
import org.frsim.core.device.Signal;
import org.frsim.core.port.InputPort;

/**
 * The outside's view of the pins, for use on the board's thread between runs. A message on {@code
 * gpio.in} or {@code gpio.out} is two bytes: the {@linkplain Pin#number pin} and its level. On the
 * way in, level 2 stops driving the pin.
 */
public final class Pins {
  public static final int RELEASED = 2;

  private final InputPort input;
  private final List<Signal> wires;
  private final List<Led> leds;
  private final List<Button> buttons;

  Pins(InputPort input, List<Signal> wires, List<Led> leds, List<Button> buttons) {
    this.input = input;
    this.wires = wires;
    this.leds = List.copyOf(leds);
    this.buttons = List.copyOf(buttons);
  }

  public static byte[] message(Pin pin, boolean high) {
    return new byte[] {(byte) pin.number(), (byte) (high ? 1 : 0)};
  }

  public boolean isHigh(Pin pin) {
    return wires.get(pin.number()).isHigh();
  }

  /** Drives the pin from outside. While the chip drives it too, the chip wins. */
  public void drive(Pin pin, boolean high) {
    input.deliver(message(pin, high));
  }

  public void release(Pin pin) {
    input.deliver(new byte[] {(byte) pin.number(), RELEASED});
  }

  public List<Led> leds() {
    return leds;
  }

  public List<Button> buttons() {
    return buttons;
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
