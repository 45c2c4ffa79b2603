package org.frsim.net.packet;

/** A packet that breaks its protocol. The message is one of a fixed set of causes. */
public final class BadPacket extends Exception {
  private static final long serialVersionUID = 1;

  public BadPacket(String cause) {
    super(cause, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  static void unless(boolean valid, String cause) throws BadPacket {
    if (!valid) {
      throw new BadPacket(cause);
    }
  }
}
