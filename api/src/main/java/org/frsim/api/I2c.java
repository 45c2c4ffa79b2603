package org.frsim.api;


/** A second master on the board's I2C bus, which can address the chip or any part. */
public interface I2c {
  /**
   * Writes bytes to a 7-bit address, then reads some after a repeated start, and waits for the end.
   * Either part may be empty.
   *
   * @throws ExpectationError if the address or a byte is not acknowledged
   */
  byte[] transfer(int address, byte[] write, int readCount);

  /** Sets what a temperature sensor of the board measures. */
  void setTemperature(String sensor, double celsius);
}
