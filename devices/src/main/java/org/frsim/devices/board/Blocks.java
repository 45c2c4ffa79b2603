package org.frsim.devices.board;

import org.frsim.devices.Backplane;
import org.frsim.devices.lan.Lan;

/** Builds the blocks that need only a backplane. */
final class Blocks {
  private Blocks() {}

  /** The FR71 core's peripherals, which sibling chips share. */
  static void coreBlocks(Backplane backplane) {}

  /** The MAC, the packet filter, SMI and the PHY. */
  static void lan(Backplane backplane) {
    Lan.attach(backplane);
  }

  /** The crypto engines, the host interface, GPIO and I2C. */
  static void otherBlocks(Backplane backplane) {}
}
