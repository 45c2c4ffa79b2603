package org.frsim.devices.gpio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.frsim.devices.Block;
import org.frsim.devices.chips.Mb91403;
import org.jspecify.annotations.Nullable;

/**
 * A pin that the outside can drive and watch.
 *
 * @param number its number in port messages, from 0 to 255
 */
public record Pin(String name, int number) {
  public static final Pin PA0 = new Pin("PA0", 22);
  public static final Pin PA1 = new Pin("PA1", 23);
  public static final Pin INT7 = new Pin("INT7", 27);

  /** The pins of a block that owns some. */
  public static List<Pin> of(Block block) {
    List<Pin> pins = new ArrayList<>();
    for (int number = 0; number < block.pinNames().size(); number++) {
      if (!block.pinNames().get(number).isEmpty()) {
        pins.add(new Pin(block.pinNames().get(number), number));
      }
    }
    return pins;
  }

  /** The MB91403's pins, for front ends that do not yet ask the board's connector. */
  public static Pin[] values() {
    return of(Objects.requireNonNull(Mb91403.CHIP.block("gpio"))).toArray(Pin[]::new);
  }

  /** One of {@link #values}, or null. */
  public static @Nullable Pin named(String name) {
    return Arrays.stream(values())
        .filter(pin -> pin.name.equalsIgnoreCase(name))
        .findAny()
        .orElse(null);
  }

  @Override
  public String toString() {
    return name;
  }
}
