package org.frsim.api;

/** The host processor's side of the External IF. Each method waits until its transfer is done. */
public interface HostInterface {
  /** Writes to the chip's receive FIFO. */
  void write(byte[] bytes);

  /** Reads from the chip's send FIFO. */
  byte[] read(int count);

  /** Writes the communication register RX_REG. */
  void writeRegister(int value);

  /** Reads the communication register TX_REG, once the firmware has written it. */
  int readRegister();
}
