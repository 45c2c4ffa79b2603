package org.frsim.devices.lan;

import org.jspecify.annotations.Nullable;

/** What can go wrong with a frame on the wire. Each sets its own bit of DLCR1. */
public enum Damage {
  /** The frame check sequence is wrong. */
  CRC(1),
  /** It is wrong, and the frame is not a whole number of bytes. */
  ALIGNMENT(2),
  /** The PHY signals an error while the frame comes in. */
  SYMBOL(3);

  private final byte code;

  Damage(int code) {
    this.code = (byte) code;
  }

  /** The message for {@link Lan#DAMAGED_PORT}: this damage's code, then the frame. */
  public byte[] message(byte[] frame) {
    byte[] message = new byte[1 + frame.length];
    message[0] = code;
    System.arraycopy(frame, 0, message, 1, frame.length);
    return message;
  }

  /** Any other code means an intact frame. */
  static @Nullable Damage ofCode(byte code) {
    for (Damage damage : values()) {
      if (damage.code == code) {
        return damage;
      }
    }
    return null;
  }
}
