package org.frsim.devices.i2c;

/** A slave on the I2C bus, byte by byte. Put one there with {@link I2cBus#attach}. */
public interface I2cPart {
  /** A master has sent one of the part's addresses. Returns whether to acknowledge. */
  boolean select(int address, boolean reading);

  /** Takes a byte from the master. Returns whether to acknowledge. */
  boolean write(int value);

  /** The next byte for the master. */
  int read();

  /** A stop condition has ended a write to the part, between two bytes. */
  default void stop() {}
}
