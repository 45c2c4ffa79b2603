package org.frsim.devices.uart;

import java.util.function.BooleanSupplier;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.devices.ChipRule;

/** A UART's mode and control registers, SMR and SCR (core manual 6.8.4). */
final class UartSettings {
  private static final int MULTIPROCESSOR = 1;
  private static final int SYNCHRONOUS = 2;

  final Register control;
  final Field keepErrors;
  final Field receiveEnable;
  final Field transmitEnable;
  final Field externalClock;

  private final DeviceContext device;
  private final Runnable changed;
  private final Field mode;
  private final Field parity;
  private final Field oddParity;
  private final Field twoStopBits;
  private final Field eightBits;
  private final Field address;

  /** Whether RXE or TXE was 1 before the latest write to SCR. */
  private boolean wasEnabled;

  UartSettings(
      DeviceContext device,
      Registers registers,
      String channel,
      BooleanSupplier shifting,
      Runnable changed) {
    this.device = device;
    this.changed = changed;
    control = registers.byteWide("SCR" + channel, 2).describedAs("Serial control").resetTo(0x04);
    parity = control.flag("PEN", 7).describedAs("Use parity");
    oddParity = control.flag("P", 6).describedAs("Odd parity");
    twoStopBits = control.flag("SBL", 5).describedAs("Two stop bits");
    eightBits = control.flag("CL", 4).describedAs("Eight data bits instead of seven");
    address = control.flag("AD", 3).describedAs("The frame is an address");
    keepErrors = control.flag("REC", 2).describedAs("Write 0 to clear the errors").readOnly();
    receiveEnable = control.flag("RXE", 1).describedAs("Enable the receiver");
    transmitEnable = control.flag("TXE", 0).describedAs("Enable the transmitter");
    control.beforeWrite((previous, written, lanes) -> wasEnabled = isEnabled());

    Register smr = registers.byteWide("SMR" + channel, 3).describedAs("Serial mode");
    mode =
        smr.field("MD", 6, 2)
            .describedAs("0 is asynchronous, 1 multiprocessor, 2 synchronous")
            .prohibits(3);
    smr.field("ONES", 4, 2)
        .describedAs("Reserved; write ones")
        .writeOnly()
        .mustBe(3)
        .readsOnesWhenModified();
    externalClock = smr.flag("CS0", 3).describedAs("Use the clock on the SCK pin").writeOnly();
    smr.flag("ZERO", 2).describedAs("Reserved; write 0").writeOnly().mustBe(0);
    smr.flag("SCKE", 1).describedAs("Drive the SCK pin");
    smr.beforeWrite((previous, written, lanes) -> checkIdle(smr, shifting.getAsBoolean()));
    smr.onWrite(this::apply);
  }

  boolean isEnabled() {
    return receiveEnable.isSet() || transmitEnable.isSet();
  }

  boolean isSynchronous() {
    return mode.get() == SYNCHRONOUS;
  }

  FrameFormat format() {
    if (isSynchronous()) {
      return new FrameFormat(true, 8, FrameFormat.ExtraBit.NONE, 0);
    }
    int dataBits = eightBits.isSet() || mode.get() == MULTIPROCESSOR ? 8 : 7;
    return new FrameFormat(false, dataBits, extraBit(), twoStopBits.isSet() ? 2 : 1);
  }

  /** One access can write both SCR and SMR, and then they take effect together. */
  void controlWritten() {
    if (!control.isWrittenWithOthers()) {
      apply();
    }
  }

  private void apply() {
    checkFormat();
    changed.run();
  }

  /**
   * The format is checked only once the UART is enabled, as SCR and SMR may be written in either
   * order.
   */
  private void checkFormat() {
    if (isEnabled() && (mode.get() == MULTIPROCESSOR || isSynchronous())) {
      if (parity.isSet()) {
        device.broken(ChipRule.UART_MODE, parity.fullName() + " must be 0 in mode " + mode.get());
      }
      if (!eightBits.isSet()) {
        device.broken(
            ChipRule.UART_MODE, eightBits.fullName() + " must be 1 in mode " + mode.get());
      }
    }
  }

  private void checkIdle(Register smr, boolean shifting) {
    if (shifting || (smr.isWrittenWithOthers() ? wasEnabled : isEnabled())) {
      String cause = shifting ? "a frame is on the line" : "RXE or TXE is 1";
      device.broken(ChipRule.UART_MODE, smr.fullName() + " written while " + cause);
    }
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
