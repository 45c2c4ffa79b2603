package org.frsim.devices.gpio;

import org.jspecify.annotations.Nullable;

/** The pins that the outside can drive and watch. The order is their number in port messages. */
public enum Pin {
  PB0,
  PB1,
  PB2,
  PB3,
  PB4,
  PB5,
  PB6,
  PB7,
  PB8,
  PB9,
  PB10,
  PB11,
  PB12,
  PB13,
  PB14,
  PB15,
  PB16,
  PB17,
  PB18,
  PB19,
  PB20,
  PB21,
  PA0,
  PA1,
  PA2,
  PA3,
  INT6,
  INT7;

  /** The pin with this name in any letter case, or null. */
  public static @Nullable Pin named(String name) {
    for (Pin pin : values()) {
      if (pin.name().equalsIgnoreCase(name)) {
        return pin;
      }
    }
    return null;
  }

  /** The pin's number in the messages of {@code gpio.in} and {@code gpio.out}. */
  @SuppressWarnings("EnumOrdinal")
  public int number() {
    return ordinal();
  }

  int mask() {
    return 1 << number();
  }
}
