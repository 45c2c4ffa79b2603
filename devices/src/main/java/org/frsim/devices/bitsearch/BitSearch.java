package org.frsim.devices.bitsearch;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/**
 * The bit search module (core manual 6.5). Every search is kept in BSD1 as a search for a one,
 * which is why saving and restoring that register is enough.
 */
public final class BitSearch {
  public static final BlockType TYPE = BlockType.single("bit-search", 0x10, BitSearch::new);

  private BitSearch(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "core manual 6.5");
    Registers registers = backplane.registers(device, block);
    Register zero = registers.word("BSD0", 0x0).describedAs("Find the first 0").widths(4);
    Register one = registers.word("BSD1", 0x4).describedAs("Find the first 1").widths(4);
    Register change = registers.word("BSDC", 0x8).describedAs("Find the first change").widths(4);
    zero.writeOnly().onWrite(() -> one.set(~zero.get()));
    change.writeOnly().onWrite(() -> one.set(change.get() ^ (change.get() >> 31)));
    registers
        .word("BSRR", 0xC)
        .describedAs("The position found, from the top; 32 if none")
        .resetTo(Integer.SIZE)
        .readOnly()
        .reads(() -> Integer.numberOfLeadingZeros(one.get()));
  }
}
