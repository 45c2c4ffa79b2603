package org.frsim.devices.connector;

import org.jspecify.annotations.Nullable;

/** An error that a character can be made to arrive with. */
public enum SerialFault {
  /** Its parity bit is wrong. A format without parity has nothing to get wrong. */
  PARITY(1),
  /** Its stop bit is 0. */
  FRAMING(2),
  /** It arrives as if the character before it had been overwritten. */
  OVERRUN(3);

  private final byte code;

  SerialFault(int code) {
    this.code = (byte) code;
  }

  /** The message for {@link SerialConnector#damaged}: this fault's code, then the character. */
  public byte[] message(byte character) {
    return new byte[] {code, character};
  }

  /** Returns null for an unknown code. */
  public static @Nullable SerialFault ofCode(byte code) {
    for (SerialFault fault : values()) {
      if (fault.code == code) {
        return fault;
      }
    }
    return null;
  }
}
