package org.frsim.devices.connector;

import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;

/**
 * A second master on a board's I2C bus. {@code Transfer} has the formats.
 *
 * @param transfers takes one transfer at a time
 * @param results says how each ended
 */
public record I2cConnector(InputPort transfers, OutputPort results) {}
