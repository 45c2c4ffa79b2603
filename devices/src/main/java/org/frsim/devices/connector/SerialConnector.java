package org.frsim.devices.connector;

import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;

/**
 * The far end of a serial port. A message in either direction is one or more characters.
 *
 * @param name what users call it, such as {@code uart0}
 */
public record SerialConnector(String name, InputPort toBoard, OutputPort fromBoard) {}
