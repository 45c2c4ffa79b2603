package org.frsim.devices.uart;

/** What the far end of a serial line needs to know about the UART at the near end. */
interface SerialPort {
  boolean isReceiverEnabled();

  /** Whether a clock line, and not a baud rate, times the bits. */
  boolean isSynchronous();

  FrameFormat format();

  /** Bits per second, or 0 while the baud clock is stopped. */
  double baud();

  /** Input is waiting, to be fetched with {@link IncomingLine#take}. */
  void inputWaiting();

  /** The receiver has sampled a frame from a far end that keeps its own time. */
  void frameSampled(int frame);

  /** Sets the overrun flag, for a fault that a test injects. */
  void forceOverrun();
}
