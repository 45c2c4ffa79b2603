package org.frsim.devices.flash;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Which flash is fitted: a part with a byte/word pin, in the manner of the 29LV series.
 *
 * @param size in bytes
 * @param widthBits 8 or 16, as its BYTE# pin is tied
 */
public record FlashChip(int size, int widthBits, Sectors sectors) {
  /** How it is divided for erasing. */
  public enum Sectors {
    /** All 64 KiB. */
    UNIFORM,
    /** The first 64 KiB are sectors of 16, 8, 8 and 32 KiB. */
    BOTTOM_BOOT,
    /** The last 64 KiB are sectors of 32, 8, 8 and 16 KiB. */
    TOP_BOOT
  }

  static final int LARGE_SECTOR = 64 << 10;
  static final int PROGRAM_MICROS = 16;
  static final int SECTOR_ERASE_MILLIS = 128;

  private static final int MAX_SIZE = 64 << 20;
  private static final int FUJITSU = 0x04;
  private static final int[] BOOT_SECTORS = {16 << 10, 8 << 10, 8 << 10, 32 << 10};

  public FlashChip {
    if (Integer.bitCount(size) != 1 || size < LARGE_SECTOR || size > MAX_SIZE) {
      throw new IllegalArgumentException("a flash's size is a power of two from 64 KiB to 64 MiB");
    }
    if (widthBits != 8 && widthBits != 16) {
      throw new IllegalArgumentException("a flash is 8 or 16 bits wide");
    }
  }

  /** Where each sector starts, and last the size. */
  int[] sectorBounds() {
    int boot = sectors == Sectors.UNIFORM ? 0 : BOOT_SECTORS.length;
    int count = size / LARGE_SECTOR + Math.max(0, boot - 1);
    int[] bounds = new int[count + 1];
    for (int i = 0; i < count; i++) {
      int fromBootEnd = sectors == Sectors.TOP_BOOT ? count - 1 - i : i;
      bounds[i + 1] = bounds[i] + (fromBootEnd < boot ? BOOT_SECTORS[fromBootEnd] : LARGE_SECTOR);
    }
    return bounds;
  }

  /** What autoselect mode gives at a word address. No sector is protected. */
  int identity(int wordAddress) {
    return switch (wordAddress & 0xFF) {
      case 0 -> FUJITSU;
      case 1 -> deviceCode();
      default -> 0;
    };
  }

  /**
   * Boot-sector parts from 512 KiB to 2 MiB have the 29LV series' codes; the rest are known by CFI.
   */
  private int deviceCode() {
    boolean top = sectors == Sectors.TOP_BOOT;
    return switch (sectors == Sectors.UNIFORM ? 0 : size >> 10) {
      case 512 -> top ? 0x22B9 : 0x22BA;
      case 1024 -> top ? 0x22DA : 0x225B;
      case 2048 -> top ? 0x22C4 : 0x2249;
      default -> 0x2200 | Integer.numberOfTrailingZeros(size);
    };
  }

  /** The Common Flash Interface table, by word address. */
  byte[] queryTable() {
    ByteBuffer table = ByteBuffer.allocate(0x100).order(ByteOrder.LITTLE_ENDIAN);
    table.position(0x10).put(new byte[] {'Q', 'R', 'Y'});
    table.putShort((short) 2).putShort((short) 0x40); // AMD's command set, and where its table is
    table.position(0x1B).put((byte) 0x27).put((byte) 0x36); // 2.7 to 3.6 V
    table.put(0x1F, log2(PROGRAM_MICROS)).put(0x21, log2(SECTOR_ERASE_MILLIS));
    table
        .put(0x23, (byte) 5)
        .put(0x25, (byte) 4); // the longest times, as powers of two times those
    table.position(0x27).put(log2(size)).putShort((short) 2); // 8 or 16 bits

    // Parts with AMD's command set list their regions from the boot end, wherever that is.
    int large = size / LARGE_SECTOR;
    table.position(0x2D);
    if (sectors != Sectors.UNIFORM) {
      putRegion(table, 1, 16 << 10);
      putRegion(table, 2, 8 << 10);
      putRegion(table, 1, 32 << 10);
      large--;
    }
    if (large > 0) {
      putRegion(table, large, LARGE_SECTOR);
    }
    table.put(0x2C, (byte) ((table.position() - 0x2D) / 4));

    table.position(0x40).put(new byte[] {'P', 'R', 'I', '1', '1'});
    table.put(0x46, (byte) 2); // a suspended erase allows reading and programming
    table.put(0x4F, (byte) (sectors == Sectors.UNIFORM ? 0 : sectors == Sectors.TOP_BOOT ? 3 : 2));
    return table.array();
  }

  private static void putRegion(ByteBuffer table, int count, int sectorSize) {
    table.putShort((short) (count - 1)).putShort((short) (sectorSize >> 8));
  }

  private static byte log2(int powerOfTwo) {
    return (byte) Integer.numberOfTrailingZeros(powerOfTwo);
  }
}
