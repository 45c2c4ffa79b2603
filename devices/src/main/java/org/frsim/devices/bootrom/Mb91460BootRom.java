package org.frsim.devices.bootrom;

import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.clock.ClockControl;
import org.frsim.devices.flash.OnChipFlash;
import org.frsim.devices.uart.LinUsart;

/** The MB91460's boot ROM, which picks the firmware's entry or runs the serial bootloader. */
public final class Mb91460BootRom {
  public static final int ADDRESS = 0xB000;
  private static final int SIZE = 0x1000;
  public static final BlockType TYPE = BlockType.single("boot-rom", SIZE, Mb91460BootRom::new);

  /** Our code fills the upper half. */
  static final int CODE = ADDRESS + SIZE - RomContents.SIZE;

  private static final int WAIT_FOR_HOST = CODE + 4;
  private static final int LISTEN_LOOP_END = CODE + 0x40;
  private static final int HELLO = 0x56;
  private static final int DEFAULT_ENTRY = 0xF4000;
  private static final int BOOT_SECURITY_VECTOR = OnChipFlash.UPPER_START + 4;
  private static final int ERASED = -1;

  private final Memory rom;

  private Mb91460BootRom(Backplane backplane, Block block) {
    ClockControl clocks = backplane.find(ClockControl.class);
    OnChipFlash flash = backplane.find(OnChipFlash.class);
    if (clocks == null || flash == null) {
      throw new IllegalArgumentException(
          "'" + block.name() + "' needs the clock control and the on-chip flash");
    }
    if (block.address() != ADDRESS) {
      throw new IllegalArgumentException(
          "the code in '" + block.name() + "' runs only at " + Hex.word(ADDRESS));
    }
    Machine machine = backplane.machine();
    int hertz = RomContents.baseClockHertz(backplane);
    rom = machine.bus().newMemory(block.name(), SIZE);
    rom.writeBytes(
        CODE - ADDRESS,
        RomContents.read("mb91460.hex", hertz, 0, flash.lowerStart(), flash.lowerEnd()));
    backplane.addressMap().addFixed(Window.rom(ADDRESS, SIZE, rom));
    backplane.setBlankEntryTest(
        () ->
            rom.read(WAIT_FOR_HOST - ADDRESS, Integer.BYTES) == 0
                && machine.bus().peek(DEFAULT_ENTRY, Integer.BYTES) == ERASED
                && machine.bus().peek(BOOT_SECURITY_VECTOR, Integer.BYTES) == ERASED);

    // Firmware looks for the reset causes in R4 or in RSRR. A read by the ROM would clear RSRR.
    machine
        .newDevice(block.name(), "docs/serial-boot.md")
        .onReset(level -> machine.cpu().set(4, clocks.resetCauses()));

    // Piped input is there from power-on. It is meant for the firmware, so the ROM must not eat it.
    LinUsart port = backplane.find(backplane.chip().console(), LinUsart.class);
    if (port != null) {
      port.holdInputUnless(character -> character == HELLO || !isListening(machine.cpu().pc));
    }
  }

  /** Makes the ROM run its bootloader whatever the flash holds. */
  public void waitForHost() {
    rom.write(WAIT_FOR_HOST - ADDRESS, Integer.BYTES, 1);
  }

  static boolean isListening(int pc) {
    return pc >= CODE && pc < LISTEN_LOOP_END;
  }
}
