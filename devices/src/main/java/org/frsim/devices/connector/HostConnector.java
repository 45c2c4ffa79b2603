package org.frsim.devices.connector;

import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;

/**
 * The host processor's side of a parallel host interface. {@code HostMessages} has the formats.
 *
 * @param writes takes data and register values for the board
 * @param reads takes requests to read from the board
 * @param fromBoard gives what was read
 */
public record HostConnector(InputPort writes, InputPort reads, OutputPort fromBoard) {}
