package org.frsim.api;

/** An error that a test can make a character arrive with. */
public enum SerialError {
  /** Its parity bit is wrong. This has no effect if the UART uses no parity. */
  PARITY,
  /** Its stop bit is 0. */
  FRAMING,
  /** It arrives as if the character before it had been overwritten. */
  OVERRUN
}
