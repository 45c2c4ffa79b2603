package org.frsim.devices.memory;

/** How many bus clock cycles an area's accesses take (core manual 5.7.1 and 5.7.3). */
public final class BusCycles {
  private static final int BASIC_CYCLE = 2;

  private final Area area;
  private final int firstWaits;
  private final int pageWaits;

  BusCycles(Area area, int waitReduction) {
    this.area = area;
    firstWaits = area.waitField(12, 4) >> waitReduction;
    pageWaits = area.waitField(8, 4) >> waitReduction;
  }

  /** Whether a core register is on the 16-bit bus that CLKP drives (core manual 4.10.6). */
  public static boolean isOnPeripheralBus(int address) {
    return (address >= 0 && address < 0x200) || (address >= 0x400 && address < 0x640);
  }

  /** In CLKP cycles. The manual gives no figure, so one for each 16 bits is our choice. */
  public static int onPeripheralBus(int size) {
    return size == 4 ? 2 : 1;
  }

  /** Reading this many bytes while the chip select is asserted, or an SDRAM's row is open. */
  public int read(int bytes) {
    int beats = beats(bytes);
    int bursts = (beats + area.burst() - 1) / area.burst();
    if (area.isSdram()) {
      return bursts * (area.waitField(8, 3) + 1) + beats;
    }
    return bursts * firstAccess() + (beats - bursts) * (1 + pageWaits);
  }

  /** The same for writing. Only SDRAM writes in bursts, and its recovery is counted separately. */
  public int write(int bytes) {
    int recovery = area.waitField(4, 2);
    return area.isSdram()
        ? Math.max(BASIC_CYCLE, beats(bytes))
        : beats(bytes) * (firstAccess() + recovery);
  }

  /** The set-up and hold cycles that asserting the chip select anew adds. */
  public int select() {
    return area.isSdram() || isReselectedEachTime()
        ? 0
        : area.waitField(1, 1) + area.waitField(0, 1);
  }

  /** The idle cycles between a read and a write, or an access to another area. */
  public int turnAround() {
    return area.waitField(6, 2);
  }

  /** The cycles by which a write to SDRAM delays a read of SDRAM that follows it. */
  public int sdramWriteRecovery() {
    return area.isSdram() ? area.waitField(4, 2) : 0;
  }

  /** SDRAM's delay from opening a row to using it. */
  public int activate() {
    return area.waitField(12, 3) + 1;
  }

  /** SDRAM's time to close a row. */
  public int precharge() {
    return area.waitField(0, 2) + 1;
  }

  /** The least time for which an SDRAM's row stays open. */
  public int rowActive() {
    int code = area.waitField(2, 2);
    return code < 2 ? code + 1 : code + 3;
  }

  /** The cycles of an access that is not part of a sequence. DMA is charged this. */
  int alone(int size, boolean write) {
    return (write ? write(size) : read(size)) + (area.prechargesItself() ? activate() : select());
  }

  private int beats(int bytes) {
    return Math.max(1, bytes / area.width());
  }

  private boolean isReselectedEachTime() {
    return area.waitField(2, 1) != 0;
  }

  /** W02 delays the chip select, which brings a set-up cycle, and W00's hold, to every access. */
  private int firstAccess() {
    return BASIC_CYCLE + firstWaits + (isReselectedEachTime() ? 1 + area.waitField(0, 1) : 0);
  }
}
