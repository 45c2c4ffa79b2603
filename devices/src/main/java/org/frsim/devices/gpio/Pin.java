package org.frsim.devices.gpio;

import java.util.ArrayList;
import java.util.List;
import org.frsim.devices.Block;

/**
 * A pin that the outside can drive and watch.
 *
 * @param number its number in port messages, from 0 to 255
 */
public record Pin(String name, int number) {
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

  @Override
  public String toString() {
    return name;
  }
}
