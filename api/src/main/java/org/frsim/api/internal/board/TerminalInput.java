package org.frsim.api.internal.board;

import org.frsim.api.FrsimException;
import org.frsim.api.SerialError;

/** Where a terminal's input goes. Only a serial port has line settings and errors. */
interface TerminalInput {
  void send(byte[] bytes);

  default void sendWithError(byte value, SerialError error) {
    throw new FrsimException("only a serial port can receive a character with an error");
  }

  default void setLine(String settings) {
    throw new FrsimException("only a serial port has line settings");
  }
}
