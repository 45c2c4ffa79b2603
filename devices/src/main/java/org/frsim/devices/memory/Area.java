package org.frsim.devices.memory;

/**
 * The settings in force in a range of addresses (core manual 5.4.2 and 5.4.3).
 *
 * @param chipSelect the pin that is asserted, which for a mask area is its base's
 * @param width the data bus, in bytes
 * @param burst the most beats in one burst
 * @param type the TYP field, which for a mask area is its base's
 * @param waits the AWR register
 */
public record Area(
    int chipSelect,
    int start,
    long size,
    int width,
    int burst,
    int type,
    int waits,
    boolean prefetched,
    boolean writable,
    boolean littleEndian,
    boolean cacheable) {
  private static final int SDRAM_TYPE = 8;
  private static final int AUTO_PRECHARGE_TYPE = 9;
  private static final int MASK_TYPE = 15;

  public boolean contains(int address) {
    return Integer.toUnsignedLong(address - start) < size;
  }

  public boolean isSdram() {
    return type == SDRAM_TYPE || prechargesItself();
  }

  /** Memory type B: FCRAM that closes its row after every access. */
  public boolean prechargesItself() {
    return type == AUTO_PRECHARGE_TYPE;
  }

  /** A field of the AWR register. */
  public int waitField(int lowestBit, int bits) {
    return (waits >>> lowestBit) & ((1 << bits) - 1);
  }

  boolean isMask() {
    return type == MASK_TYPE;
  }

  /** Areas are aligned to their sizes, so two areas are either nested or disjoint. */
  boolean overlaps(Area other) {
    return contains(other.start) || other.contains(start);
  }

  boolean canMask(Area base) {
    return isMask() && !base.isMask() && base.contains(start) && size <= base.size;
  }

  Area masking(Area base) {
    return new Area(
        base.chipSelect,
        start,
        size,
        width,
        burst,
        base.type,
        waits,
        prefetched,
        writable,
        littleEndian,
        cacheable);
  }
}
