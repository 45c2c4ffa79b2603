package org.frsim.devices.connector;

import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.jspecify.annotations.Nullable;

/**
 * The far end of a serial port. A message on {@code toBoard} or {@code fromBoard} is one or more
 * characters.
 *
 * @param name what users call it, such as {@code uart0}
 * @param line takes a {@link LineSettings#message}, or an empty message for a far end that always
 *     matches the port
 * @param damaged takes a {@link SerialFault#message}
 */
public record SerialConnector(
    String name, InputPort toBoard, OutputPort fromBoard, InputPort line, InputPort damaged) {
  // A record's own methods are linked on first use, which would add 10 ms to every start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SerialConnector that && toBoard.equals(that.toBoard);
  }

  @Override
  public int hashCode() {
    return toBoard.hashCode();
  }
}
