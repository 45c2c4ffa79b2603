package org.frsim.devices.connector;

import org.frsim.core.device.Signal;

/**
 * A request line into the interrupt controller, for watching.
 *
 * @param name its source in the chip's vector table, or empty if no block of the chip drives it
 */
public record InterruptLine(int vector, String name, Signal request) {}
