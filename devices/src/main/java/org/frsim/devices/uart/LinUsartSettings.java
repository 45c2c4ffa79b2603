package org.frsim.devices.uart;

import org.frsim.core.device.Field;
import org.frsim.core.device.Register;

/** The bits of a {@link LinUsart} that choose its frame and its clock. */
final class LinUsartSettings {
  private static final int MULTIPROCESSOR = 1;
  private static final int SYNCHRONOUS = 2;
  private static final int LIN = 3;
  private static final FrameFormat LIN_FORMAT =
      new FrameFormat(false, 8, FrameFormat.ExtraBit.NONE, 1);
  private static final FrameFormat SYNCHRONOUS_FORMAT =
      new FrameFormat(true, 8, FrameFormat.ExtraBit.NONE, 0);

  private final Field parity;
  private final Field oddParity;
  private final Field twoStopBits;
  private final Field eightBits;
  private final Field address;
  private final Field mode;
  private final Field undivided;
  private final Field externalClock;
  private final Field slave;
  private final Field startAndStopBits;
  private final Field msbFirst;
  private final Field divisor;

  LinUsartSettings(Register scr, Register smr, Register ssr, Register eccr, Register bgr) {
    parity = scr.flag("PEN", 7).describedAs("Use parity");
    oddParity = scr.flag("P", 6).describedAs("Odd parity");
    twoStopBits = scr.flag("SBL", 5).describedAs("Two stop bits");
    eightBits = scr.flag("CL", 4).describedAs("Eight data bits instead of seven");
    address = scr.flag("AD", 3).describedAs("The frame is an address");
    mode =
        smr.field("MD", 6, 2)
            .describedAs("0 is asynchronous, 1 multiprocessor, 2 synchronous, 3 LIN");
    undivided = smr.flag("OTO", 5).describedAs("Use the external clock undivided");
    externalClock = smr.flag("EXT", 4).describedAs("Use the clock pin");
    msbFirst = ssr.flag("BDS", 2).describedAs("Highest bit first");
    slave = eccr.flag("MS", 5).describedAs("Be the clock slave");
    startAndStopBits = eccr.flag("SSM", 3).describedAs("Add start and stop bits in mode 2");
    divisor = bgr.field("BGR", 0, 15).describedAs("Clock divider, minus 1");
  }

  boolean isSynchronous() {
    return mode.get() == SYNCHRONOUS;
  }

  boolean isSlave() {
    return isSynchronous() && slave.isSet();
  }

  boolean isLin() {
    return mode.get() == LIN;
  }

  boolean usesClockPin() {
    return externalClock.isSet() || isSlave();
  }

  /** Cycles of the selected clock in one bit, or 0 while the baud counter is stopped. */
  int cyclesPerBit() {
    if (isSlave() || (externalClock.isSet() && undivided.isSet())) {
      return 1;
    }
    return divisor.get() == 0 ? 0 : divisor.get() + 1;
  }

  /** Converts between a data register's value and the character as it is shifted, lowest first. */
  int inLineOrder(int character) {
    if (!msbFirst.isSet() || isLin()) {
      return character;
    }
    return Integer.reverse(character) >>> (Integer.SIZE - format().dataBits());
  }

  FrameFormat format() {
    if (isLin()) {
      return LIN_FORMAT;
    }
    if (isSynchronous() && !startAndStopBits.isSet()) {
      return SYNCHRONOUS_FORMAT;
    }
    int dataBits = eightBits.isSet() || isSynchronous() ? 8 : 7;
    return new FrameFormat(false, dataBits, extraBit(), twoStopBits.isSet() ? 2 : 1);
  }

  private FrameFormat.ExtraBit extraBit() {
    if (mode.get() == MULTIPROCESSOR) {
      return address.isSet() ? FrameFormat.ExtraBit.ADDRESS_MARK : FrameFormat.ExtraBit.DATA_MARK;
    }
    if (!parity.isSet()) {
      return FrameFormat.ExtraBit.NONE;
    }
    return oddParity.isSet() ? FrameFormat.ExtraBit.ODD_PARITY : FrameFormat.ExtraBit.EVEN_PARITY;
  }
}
