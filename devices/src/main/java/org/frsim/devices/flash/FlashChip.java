package org.frsim.devices.flash;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Which flash is fitted: a part with AMD's command set and a byte/word pin.
 *
 * @param widthBits 8 or 16, as its BYTE# pin is tied
 * @param regions its sectors, from the lowest address up
 * @param bankSizes in bytes; one bank can be read while another programs or erases
 * @param deviceId one word, or three for the words 0x01, 0x0E and 0x0F of autoselect mode
 */
public record FlashChip(
    int widthBits,
    List<Region> regions,
    List<Integer> bankSizes,
    int makerId,
    List<Integer> deviceId) {
  /** A run of sectors of one size. */
  public record Region(int count, int sectorSize) {}

  /** The sector layouts of the 29LV series. */
  public enum Sectors {
    /** All 64 KiB. */
    UNIFORM,
    /** The first 64 KiB are sectors of 16, 8, 8 and 32 KiB. */
    BOTTOM_BOOT,
    /** The last 64 KiB are sectors of 32, 8, 8 and 16 KiB. */
    TOP_BOOT
  }

  public static final int MAX_REGIONS = 16;
  public static final int MAX_BANKS = 16;
  static final int PROGRAM_MICROS = 16;
  static final int SECTOR_ERASE_MILLIS = 128;
  private static final int LARGE_SECTOR = 64 << 10;
  private static final int MAX_SIZE = 64 << 20;
  private static final int FUJITSU = 0x04;

  public FlashChip {
    if (widthBits != 8 && widthBits != 16) {
      throw new IllegalArgumentException("a flash is 8 or 16 bits wide");
    }
    if (deviceId.size() != 1 && deviceId.size() != 3) {
      throw new IllegalArgumentException("a flash's device ID has one word or three");
    }
    if (regions.size() > MAX_REGIONS || bankSizes.size() > MAX_BANKS) {
      throw new IllegalArgumentException(
          "a flash has at most 16 runs of equal sectors and 16 banks");
    }
    int[] sectors = sectorBounds(regions);
    long end = 0;
    for (int bank : bankSizes) {
      end += bank;
      if (end < sectors[sectors.length - 1] && Arrays.binarySearch(sectors, (int) end) < 0) {
        throw new IllegalArgumentException("a bank must end where a sector does");
      }
    }
    if (end != sectors[sectors.length - 1]) {
      throw new IllegalArgumentException("the banks must add up to the flash's size");
    }
  }

  /** A part of the 29LV series from Fujitsu, with one bank. Its size is in bytes. */
  public FlashChip(int size, int widthBits, Sectors sectors) {
    this(
        widthBits,
        regionsOf(size, sectors),
        List.of(size),
        FUJITSU,
        List.of(deviceCode(size, sectors)));
  }

  /** In bytes. */
  public int size() {
    int size = 0;
    for (int bank : bankSizes) {
      size += bank;
    }
    return size;
  }

  /** Where each sector starts, and last the size. */
  int[] sectorBounds() {
    return sectorBounds(regions);
  }

  /** The number of the bank that holds the offset. */
  int bankAt(int offset) {
    int bank = 0;
    for (int end = bankSizes.get(0); offset >= end; end += bankSizes.get(bank)) {
      bank++;
    }
    return bank;
  }

  /** What autoselect mode gives at a word address. No sector is protected. */
  int identity(int wordAddress) {
    return switch (wordAddress & 0xFF) {
      case 0x00 -> makerId;
      case 0x01 -> deviceId.get(0);
      case 0x0E -> deviceId.size() == 3 ? deviceId.get(1) : 0;
      case 0x0F -> deviceId.size() == 3 ? deviceId.get(2) : 0;
      default -> 0;
    };
  }

  private static int[] sectorBounds(List<Region> regions) {
    int count = 0;
    for (Region region : regions) {
      count += region.count();
    }
    int[] bounds = new int[count + 1];
    int sector = 0;
    for (Region region : regions) {
      for (int i = 0; i < region.count(); i++, sector++) {
        bounds[sector + 1] = bounds[sector] + region.sectorSize();
      }
    }
    return bounds;
  }

  private static List<Region> regionsOf(int size, Sectors sectors) {
    if (Integer.bitCount(size) != 1 || size < LARGE_SECTOR || size > MAX_SIZE) {
      throw new IllegalArgumentException("a flash's size is a power of two from 64 KiB to 64 MiB");
    }
    if (sectors == Sectors.UNIFORM) {
      return List.of(new Region(size / LARGE_SECTOR, LARGE_SECTOR));
    }
    List<Region> regions =
        new ArrayList<>(
            List.of(new Region(1, 16 << 10), new Region(2, 8 << 10), new Region(1, 32 << 10)));
    if (size > LARGE_SECTOR) {
      regions.add(new Region(size / LARGE_SECTOR - 1, LARGE_SECTOR));
    }
    if (sectors == Sectors.TOP_BOOT) {
      Collections.reverse(regions);
    }
    return List.copyOf(regions);
  }

  /** Boot-sector parts from 512 KiB to 2 MiB have the 29LV series' codes. The others are ours. */
  private static int deviceCode(int size, Sectors sectors) {
    boolean top = sectors == Sectors.TOP_BOOT;
    return switch (sectors == Sectors.UNIFORM ? 0 : size >> 10) {
      case 512 -> top ? 0x22B9 : 0x22BA;
      case 1024 -> top ? 0x22DA : 0x225B;
      case 2048 -> top ? 0x22C4 : 0x2249;
      default -> 0x2200 | Integer.numberOfTrailingZeros(size);
    };
  }
}
