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

  /**
   * Starts a write together with the chip's next start condition, and waits for the end.
   *
   * @return false if the chip won the arbitration
   */
  boolean contend(int address, byte[] write);

  /** Starts a write and breaks it off with a stop condition after some clocks, for a bus error. */
  void breakOff(int address, byte[] write, int clocks);

  /** Sets what a temperature sensor of the board measures. */
  void setTemperature(String sensor, double celsius);
}
