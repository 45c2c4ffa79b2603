package org.frsim.devices.gpio;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.jspecify.annotations.Nullable;

/**
 * The chip's side of its pins, for a port block. A pin takes its level from the chip if that drives
 * it, else from the outside, else from a part on the board or a resistor. Pins go in groups of 32:
 * pin n is bit n % 32 of group n / 32.
 */
public final class Pads {
  private final List<@Nullable Signal> wires = new ArrayList<>();
  private final Map<Pin, Signal> partOutputs = new LinkedHashMap<>();
  private final OutputPort output;
  private final Pins pins;
  private final Runnable outsideChanged;
  private final int[] present;
  private final int[] pulledUp;
  private final int[] drivenOutside;
  private final int[] outsideLevels;
  private final int[] levels;

  /**
   * Makes the block's pins, and adds their connector to the board.
   *
   * @param outsideChanged must call {@link #drive} for every group
   */
  public Pads(Backplane backplane, DeviceContext device, Block block, Runnable outsideChanged) {
    this.outsideChanged = outsideChanged;
    int groups = (block.pinNames().size() + Integer.SIZE - 1) / Integer.SIZE;
    present = new int[groups];
    pulledUp = new int[groups];
    drivenOutside = new int[groups];
    outsideLevels = new int[groups];
    levels = new int[groups];

    for (String name : block.pinNames()) {
      Signal wire = name.isEmpty() ? null : device.signal(name);
      if (wire != null) {

        setBit(present, wires.size(), true);
        Integer input = block.interruptPins().get(name);
        if (input != null) {
          wire.onChange(backplane.externalInterrupt(input)::set);
        }
      }
      wires.add(wire);
    }
    output = device.output("out");
    pins = new Pins(this, Pin.of(block), device.input("in", this::receive), output);
    backplane.connectors().add(pins);
    device.state(this::visitState);
  }

  public Pins pins() {
    return pins;
  }

  /** Gives pins of a group the chip's own pull-up resistors, while the block is built. */
  public void pullUpOnChip(int group, int mask) {
    pulledUp[group] |= mask;
  }

  /** The present levels of a group's pins. */
  public int levels(int group) {
    return levels[group];
  }

  /**
   * Says which pins of a group the chip drives and to what levels, and tells the outside of every
   * change. Returns the pins that changed.
   */
  public int drive(int group, int outputs, int outputLevels) {
    return drive(group, outputs, outputLevels, 0);
  }

  /** The same, for a chip that has pull-up resistors of its own on some of the pins. */
  public int drive(int group, int outputs, int outputLevels, int pullUps) {
    int now = overlay(restingLevels(group, pullUps), drivenOutside[group], outsideLevels[group]);
    now = overlay(now, outputs, outputLevels) & present[group];
    int changed = (now ^ levels[group]) & present[group];
    levels[group] = now;
    for (int rest = changed; rest != 0; rest &= rest - 1) {
      int bit = Integer.numberOfTrailingZeros(rest);
      int number = group * Integer.SIZE + bit;
      int level = (now >>> bit) & 1;
      wire(number).set(level != 0);
      output.send(new byte[] {(byte) number, (byte) level});
    }
    return changed;
  }

  /** The bits of {@code above} where the mask has ones, and those of {@code below} elsewhere. */
  public static int overlay(int below, int mask, int above) {
    return (below & ~mask) | (above & mask);
  }

  Signal wire(int number) {
    return Objects.requireNonNull(wires.get(number));
  }

  /** Fits a resistor on the board, which is stronger than one on the chip. */
  void pull(Pin pin, boolean up) {
    setBit(pulledUp, pin.number(), up);
  }

  void connect(Pin pin, Signal partOutput) {
    if (partOutputs.putIfAbsent(pin, partOutput) != null) {
      throw new IllegalArgumentException("two parts drive pin " + pin);
    }
    partOutput.onChange(high -> outsideChanged.run());
  }

  private void receive(byte[] message) {
    int number = message.length == 2 ? message[0] & 0xFF : wires.size();
    if (number < wires.size()) {
      setBit(drivenOutside, number, message[1] != Pins.RELEASED);
      setBit(outsideLevels, number, message[1] != 0);
      outsideChanged.run();
    }
  }

  private int restingLevels(int group, int chipPullUps) {
    int resting = pulledUp[group] | chipPullUps;
    for (Map.Entry<Pin, Signal> part : partOutputs.entrySet()) {
      int number = part.getKey().number();
      if (number / Integer.SIZE == group) {
        resting = overlay(resting, 1 << (number % Integer.SIZE), part.getValue().isHigh() ? -1 : 0);
      }
    }
    return resting;
  }

  private static void setBit(int[] groups, int number, boolean on) {
    int group = number / Integer.SIZE;
    groups[group] = overlay(groups[group], 1 << (number % Integer.SIZE), on ? -1 : 0);
  }

  private void visitState(StateVisitor state) {
    for (int group = 0; group < levels.length; group++) {
      String suffix = group == 0 ? "" : Integer.toString(group);
      drivenOutside[group] = state.i32("drivenOutside" + suffix, drivenOutside[group]);
      outsideLevels[group] = state.i32("outsideLevels" + suffix, outsideLevels[group]);
      levels[group] = state.i32("levels" + suffix, levels[group]) & present[group];
    }
  }
}
