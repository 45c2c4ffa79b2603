package org.frsim.devices.interrupt;

import java.util.List;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.port.InputPort;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipRule;
import org.frsim.devices.DmaTrigger;

/**
 * The external interrupt and NMI controller (core manual 6.2). The core's NMIX pin is the port
 * {@code extint.nmi}, where each byte is a level.
 */
public final class ExternalInterrupts {
  private static final int PINS = 8;

  private static final int FIRST_VECTOR = 16;

  /** The pins that on-chip blocks drive, all active high (MB91403 manual 1.7.3). */
  private static final int ON_CHIP_PINS = 0b0011_1011;

  private static final int LOW_LEVEL = 0;
  private static final int HIGH_LEVEL = 1;
  private static final int RISING_EDGE = 2;
  private static final int FALLING_EDGE = 3;

  private final Backplane backplane;
  private final DeviceContext device;
  private final List<Register> all;
  private final Field[] requested = new Field[PINS];
  private final Field[] enabled = new Field[PINS];
  private final Field[] sense = new Field[PINS];
  private final InputPort nmiPin;
  private boolean nmiPinLow;

  public ExternalInterrupts(Backplane backplane) {
    this.backplane = backplane;
    device = backplane.machine().newDevice("extint", "core manual 6.2");
    Registers registers = device.registers(backplane.coreIo(), 0x40);
    Register requests = registers.byteWide("EIRR", 0).describedAs("External interrupt requests");
    Register enables = registers.byteWide("ENIR", 1).describedAs("External interrupt enables");
    Register senses = registers.half("ELVR", 2).describedAs("External interrupt levels and edges");
    all = List.of(requests, enables, senses);
    requests.onWrite(this::sampleAll);
    enables.onWrite((previous, written, lanes) -> enablesWritten(written & ~previous));
    senses.onWrite((previous, written, lanes) -> sensesWritten(previous ^ written));
    for (int number = 0; number < PINS; number++) {
      int pin = number;
      requested[pin] =
          requests.flag("ER" + pin, pin).clearedByWritingZero().readsOnesWhenModified();
      enabled[pin] = enables.flag("EN" + pin, pin);
      sense[pin] = senses.field("L" + pin, 2 * pin, 2);
      backplane.externalInterrupt(pin).onChange(high -> pinChanged(pin, high));
    }
    nmiPin = device.input("nmi", this::driveNmiPin);
    backplane.stopMode().onChange(this::stopModeChanged);
    device.state(state -> nmiPinLow = state.bool("nmiPinLow", nmiPinLow));
    device.onReset(level -> reset());
  }

  /** One of INT0 to INT3, whose request the DMA controller clears. */
  public DmaTrigger dmaTrigger(int pin) {
    return new DmaTrigger() {
      @Override
      public int vector() {
        return FIRST_VECTOR + pin;
      }

      @Override
      public void served() {
        requested[pin].set(false);
        sample(pin);
      }
    };
  }

  /** Whether something outside may yet pull the NMI pin. */
  public boolean nmiMayCome() {
    return nmiPin.mayReceive();
  }

  private void reset() {
    backplane.interrupt(Backplane.NMI_VECTOR).set(false);
    for (int pin = 0; pin < PINS; pin++) {
      backplane.interrupt(FIRST_VECTOR + pin).set(false);
    }
  }

  private void driveNmiPin(byte[] levels) {
    for (byte level : levels) {
      if (level == 0 && !nmiPinLow) {
        backplane.interrupt(Backplane.NMI_VECTOR).set(true);
      }
      nmiPinLow = level == 0;
    }
  }

  private void stopModeChanged(boolean stopped) {
    if (stopped && nmiPinLow) {
      backplane.interrupt(Backplane.NMI_VECTOR).set(true);
    }
    if (!isAsReset()) {
      sampleAll();
    }
  }

  /** Pins fall while a reset reaches their blocks, and EIRR must still come out of it as 0. */
  private boolean isAsReset() {
    for (Register register : all) {
      if (register.get() != 0) {
        return false;
      }
    }
    return true;
  }

  private void pinChanged(int pin, boolean high) {
    if (senseOf(pin) == (high ? RISING_EDGE : FALLING_EDGE)) {
      requested[pin].set(true);
    }
    if (!isAsReset()) {
      sample(pin);
    }
  }

  private void enablesWritten(int newlyEnabled) {
    for (int pin = 0; pin < PINS; pin++) {
      if ((newlyEnabled & ON_CHIP_PINS & (1 << pin)) != 0 && sense[pin].get() != HIGH_LEVEL) {
        String detail = enabled[pin].fullName() + " is set, but " + sense[pin].fullName();
        device.broken(ChipRule.EXT_INT_SETUP, detail + " is not 1 (high level)");
      }
    }
    sampleAll();
  }

  private void sensesWritten(int changed) {
    for (int pin = 0; pin < PINS; pin++) {
      if (sense[pin].of(changed) != 0 && enabled[pin].isSet()) {
        String detail = sense[pin].fullName() + " changed while " + enabled[pin].fullName();
        device.broken(ChipRule.EXT_INT_SETUP, detail + " is 1");
      }
    }
    sampleAll();
  }

  private void sampleAll() {
    for (int pin = 0; pin < PINS; pin++) {
      sample(pin);
    }
  }

  private void sample(int pin) {
    if (senseOf(pin) == (backplane.externalInterrupt(pin).isHigh() ? HIGH_LEVEL : LOW_LEVEL)) {
      requested[pin].set(true);
    }
    backplane.interrupt(FIRST_VECTOR + pin).set(requested[pin].isSet() && enabled[pin].isSet());
  }

  /** With no clock to find edges, only a high level ends stop mode. */
  private int senseOf(int pin) {
    return backplane.stopMode().isHigh() ? HIGH_LEVEL : sense[pin].get();
  }
}
