package org.frsim.devices.lan;

import org.jspecify.annotations.Nullable;

/** A speed and a duplex, from the least to the most preferred (IEEE 802.3 annex 28B). */
public enum LinkMode {
  HALF_10(1),
  FULL_10(2),
  HALF_100(4),
  FULL_100(8);

  /** Every mode, as a set of {@link #bit}s. */
  static final int ALL = 0xF;

  /** In a partner message, the flag of a station that does not negotiate. */
  static final int FIXED = 0x80;

  /** Where a set of modes stands in PHY registers 4 and 5. */
  static final int ABILITY_SHIFT = 5;

  private final int bit;

  LinkMode(int bit) {
    this.bit = bit;
  }

  /** The message for {@link Lan#PARTNER_PORT} of a station that negotiates, offering these. */
  public static byte[] negotiating(LinkMode... offered) {
    int modes = 0;
    for (LinkMode mode : offered) {
      modes |= mode.bit;
    }
    return new byte[] {(byte) modes};
  }

  /** The message for {@link Lan#PARTNER_PORT} of a station that is set to this mode by hand. */
  public byte[] fixed() {
    return new byte[] {(byte) (FIXED | bit)};
  }

  static LinkMode of(boolean fast, boolean fullDuplex) {
    return fast ? (fullDuplex ? FULL_100 : HALF_100) : (fullDuplex ? FULL_10 : HALF_10);
  }

  static @Nullable LinkMode bestOf(int modes) {
    LinkMode best = null;
    for (LinkMode mode : values()) {
      if ((modes & mode.bit) != 0) {
        best = mode;
      }
    }
    return best;
  }

  int bit() {
    return bit;
  }

  /** Both duplex modes at this speed. */
  int bitsAtSameSpeed() {
    return of(isFast(), false).bit | of(isFast(), true).bit;
  }

  boolean isFast() {
    return this == HALF_100 || this == FULL_100;
  }

  boolean isFullDuplex() {
    return this == FULL_10 || this == FULL_100;
  }

  int nanosPerBit() {
    return isFast() ? 10 : 100;
  }
}
