package org.frsim.devices.bootrom;

import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.devices.Backplane;

/**
 * The MB91403's serial download ROM. The manual gives only its size, so we put it where it supplies
 * the reset vector.
 */
public final class Mb91403BootRom {
  static final int ADDRESS = 0xFF800;

  private Mb91403BootRom() {}

  /** Maps the ROM, which is out of reach in the other boot modes. */
  public static void select(Backplane backplane) {
    Memory rom = backplane.machine().bus().newMemory("bootrom", RomContents.SIZE);
    rom.writeBytes(0, RomContents.read("mb91403.hex", RomContents.baseClockHertz(backplane)));
    backplane.addressMap().addFixed(Window.rom(ADDRESS, RomContents.SIZE, rom));
  }
}
