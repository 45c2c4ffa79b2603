package org.frsim.api.internal.board;

import java.util.List;
import java.util.function.Function;
import org.frsim.api.Button;
import org.frsim.api.FrsimException;
import org.frsim.api.Led;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.support.Text;

/** The pins, LEDs and buttons of a board. */
final class PinHeader {
  private final Pins pins;
  private final Waiter waiter;
  private Runnable onChange = () -> {};

  PinHeader(Pins pins, Waiter waiter) {
    this.pins = pins;
    this.waiter = waiter;
    pins.fromBoard().connect(message -> onChange.run());
  }

  org.frsim.api.Pin pin(String name) {
    Pin pin = named("pin", name, pins.all(), Pin::name);
    return new org.frsim.api.Pin() {
      @Override
      public boolean isHigh() {
        return pins.isHigh(pin);
      }

      @Override
      public void drive(boolean high) {
        pins.drive(pin, high);
      }

      @Override
      public void release() {
        pins.release(pin);
      }

      @Override
      public void expect(boolean high) {
        await(pin, high, pin + (high ? " to be high" : " to be low"));
      }
    };
  }

  Led led(String name) {
    var led = named("LED", name, pins.leds(), part -> part.name());
    return new Led() {
      @Override
      public boolean isLit() {
        return pins.isLit(led.name());
      }

      @Override
      public void expect(boolean lit) {
        await(
            led.pin(), lit == led.activeHigh(), led.name() + (lit ? " to be lit" : " to be dark"));
      }
    };
  }

  Button button(String name) {
    String known = named("button", name, pins.buttons(), part -> part.name()).name();
    return new Button() {
      @Override
      public void press() {
        pins.press(known, true);
      }

      @Override
      public void release() {
        pins.press(known, false);
      }
    };
  }

  private void await(Pin pin, boolean high, String expected) {
    boolean[] reached = {false};
    onChange =
        () -> {
          if (pins.isHigh(pin) == high) {
            reached[0] = true;
            waiter.wake(this);
          }
        };
    try {
      waiter.await(
          new Waiter.Goal(
              () -> reached[0] || pins.isHigh(pin) == high,
              () -> expected,
              () -> pin + (high ? " stayed low" : " stayed high")),
          this);
    } finally {
      onChange = () -> {};
    }
  }

  private static <T> T named(String kind, String name, List<T> parts, Function<T, String> nameOf) {
    return parts.stream()
        .filter(part -> nameOf.apply(part).equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new FrsimException(
                    "the board has no "
                        + kind
                        + " "
                        + Text.quoted(name)
                        + Text.suggestion(name, parts.stream().map(nameOf).toList())));
  }
}
