package org.frsim.devices.flash;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Makes a flash's Common Flash Interface table from its geometry. */
final class CfiTable {
  private static final int REGIONS = 0x2D;
  private static final int USUAL_EXTENDED_TABLE = 0x40;

  // Where the small sectors are, as the extended table says it.
  private static final int NO_BOOT_SECTORS = 0;
  private static final int BOTH_ENDS = 1;
  private static final int BOTTOM = 2;
  private static final int TOP = 3;

  private CfiTable() {}

  /** The table, by word address. */
  static byte[] of(FlashChip chip) {
    List<FlashChip.Region> regions = new ArrayList<>(chip.regions());
    int bootEnd = bootEnd(regions);
    if (bootEnd == TOP) {
      // Parts with AMD's command set list their regions from the end that has the small sectors.
      Collections.reverse(regions);
    }
    int extended = Math.max(USUAL_EXTENDED_TABLE, REGIONS + 4 * regions.size());

    ByteBuffer table = ByteBuffer.allocate(0x100).order(ByteOrder.LITTLE_ENDIAN);
    table.position(0x10).put(new byte[] {'Q', 'R', 'Y'});
    table.putShort((short) 2).putShort((short) extended); // AMD's command set, and its own table
    table.position(0x1B).put((byte) 0x27).put((byte) 0x36); // 2.7 to 3.6 V
    table.put(0x1F, log2(FlashChip.PROGRAM_MICROS)).put(0x21, log2(FlashChip.SECTOR_ERASE_MILLIS));
    // The longest times are 32 and 16 times the typical ones.
    table.put(0x23, log2(32)).put(0x25, log2(16));
    table.position(0x27).put(log2(chip.size())).putShort((short) 2); // 8 or 16 bits
    table.position(REGIONS - 1).put((byte) regions.size());
    for (FlashChip.Region region : regions) {
      table.putShort((short) (region.count() - 1)).putShort((short) (region.sectorSize() >> 8));
    }

    table.position(extended).put(new byte[] {'P', 'R', 'I', '1', '1'});
    table.put(extended + 0x6, (byte) 2); // A suspended erase allows reading and programming.
    table.put(extended + 0xA, (byte) Math.min(0xFF, sectorsOutsideFirstBank(chip)));
    table.put(extended + 0xF, (byte) bootEnd);
    return table.array();
  }

  private static int bootEnd(List<FlashChip.Region> regions) {
    if (regions.size() == 1) {
      return NO_BOOT_SECTORS;
    }
    int first = regions.get(0).sectorSize();
    int last = regions.get(regions.size() - 1).sectorSize();
    return first == last ? BOTH_ENDS : first < last ? BOTTOM : TOP;
  }

  private static int sectorsOutsideFirstBank(FlashChip chip) {
    int[] bounds = chip.sectorBounds();
    return bounds.length - 1 - Arrays.binarySearch(bounds, chip.bankSizes().get(0));
  }

  private static byte log2(int powerOfTwo) {
    return (byte) Integer.numberOfTrailingZeros(powerOfTwo);
  }
}
