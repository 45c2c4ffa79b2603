package org.frsim.devices.board;

import java.util.List;
import org.frsim.devices.Backplane;
import org.frsim.devices.CorePeripherals;
import org.frsim.devices.exif.ExternalInterface;
import org.frsim.devices.gpio.Gpio;
import org.frsim.devices.lan.Lan;

/** Builds the blocks that need only a backplane. */
final class Blocks {
  private Blocks() {}

  /** The FR71 core's peripherals, which sibling chips share. */
  static void coreBlocks(Backplane backplane) {
    CorePeripherals.attach(backplane);
  }

  /** The MAC, the packet filter, SMI and the PHY. */
  static void lan(Backplane backplane) {
    Lan.attach(backplane);
  }

  /** The crypto engines, the host interface, GPIO and I2C. */
  static void otherBlocks(Backplane backplane) {
    new ExternalInterface(backplane, new Gpio(backplane, List.of(), List.of()));
  }
}
