package org.frsim.net.user;

/** The user network's addresses, which are QEMU's. */
public final class Subnet {
  public static final int GATEWAY = 0x0A00_0202;
  public static final int DNS = 0x0A00_0203;
  public static final int FIRST_BOARD = 0x0A00_020F;
  public static final int MAX_BOARDS = 240;

  static final int MASK = 0xFFFF_FF00;
  static final int BROADCAST = GATEWAY | ~MASK;
  static final long GATEWAY_MAC = 0x5255_0A00_0202L;

  private Subnet() {}

  /** Whether a board may have this address. */
  public static boolean isBoard(int address) {
    return contains(address) && !isOurs(address) && address != BROADCAST && (address & ~MASK) != 0;
  }

  static boolean contains(int address) {
    return (address & MASK) == (GATEWAY & MASK);
  }

  static boolean isOurs(int address) {
    return address == GATEWAY || address == DNS;
  }

  /** Whether the address is a multicast, reserved or broadcast address. */
  static boolean isGroup(int address) {
    return address >>> 24 >= 224 || address == BROADCAST;
  }
}
