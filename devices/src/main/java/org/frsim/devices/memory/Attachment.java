package org.frsim.devices.memory;

import org.frsim.devices.ChipSelectPart;

/**
 * What a chip select's pin leads to.
 *
 * @param size in bytes, a power of two; the part repeats through a larger area
 * @param width the bytes of the data bus that it is wired to, or 0 if any width will do
 */
public record Attachment(Kind kind, int size, int width, ChipSelectPart part) {
  /** How the memory interface must be set up to reach it. */
  public enum Kind {
    /** ROM, SRAM, flash or a device with plain strobes. */
    STATIC,
    /** SDRAM or FCRAM, which answers only after its power-on sequence. */
    SDRAM,
    /** The registers of the chip's own blocks. */
    ON_CHIP
  }
}
