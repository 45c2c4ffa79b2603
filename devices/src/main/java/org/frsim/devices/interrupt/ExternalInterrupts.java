package org.frsim.devices.interrupt;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.port.InputPort;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.ChipRule;
import org.frsim.devices.DmaTrigger;
import org.jspecify.annotations.Nullable;

/**
 * The external interrupt and NMI controller (core manual 6.2). The core's NMIX pin is the port
 * {@code extint.nmi}, where each byte is a level.
 */
public final class ExternalInterrupts {
  /**
   * It has eight inputs, with a vector for each. A chip's first block has INT0 to INT7 and the NMI,
   * and its next one INT8 to INT15.
   */
  public static final BlockType TYPE =
      BlockType.repeatable("external-interrupts", 4, ExternalInterrupts::new);

  private static final int PINS = 8;

  private static final int NOTHING = -1;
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
  private final Block block;
  private final int firstInput;

  /** A bit for each input that an on-chip block drives. Those are active high. */
  private final int onChipInputs;

  /** Null unless the inputs come through ports that firmware must enable. */
  private @Nullable BooleanSupplier portsEnabled;

  private boolean nmiPinLow;

  private ExternalInterrupts(Backplane backplane, Block block) {
    this.block = block;
    List<Block> blocks = backplane.chip().blocks();
    int earlierInputs = 0;
    for (Block earlier : blocks.subList(0, blocks.indexOf(block))) {
      earlierInputs += earlier.type().name().equals(TYPE.name()) ? PINS : 0;
    }
    firstInput = earlierInputs;
    if (firstInput + PINS > backplane.chip().interrupts().externalInputs()) {
      throw new IllegalArgumentException(
          "the chip has no interrupt inputs left for '" + block.name() + "'");
    }
    int driven = 0;
    for (Block other : blocks) {
      driven |= other.externalInterrupt() == Block.NONE ? 0 : 1 << other.externalInterrupt();
    }
    onChipInputs = driven >>> firstInput;
    this.backplane = backplane;
    device = backplane.machine().newDevice(block.name(), "core manual 6.2");
    Registers registers = backplane.registers(device, block);
    Register requests =
        registers.byteWide("EIRR" + block.suffix(), 0).describedAs("External interrupt requests");
    Register enables =
        registers.byteWide("ENIR" + block.suffix(), 1).describedAs("External interrupt enables");
    Register senses =
        registers
            .half("ELVR" + block.suffix(), 2)
            .describedAs("External interrupt levels and edges");
    all = List.of(requests, enables, senses);
    requests.onWrite(this::sampleAll);
    enables.onWrite((previous, written, lanes) -> enablesWritten(written & ~previous));
    senses.onWrite((previous, written, lanes) -> sensesWritten(previous ^ written));
    for (int number = 0; number < PINS; number++) {
      int pin = number;
      requested[pin] =
          requests
              .flag("ER" + (firstInput + pin), pin)
              .describedAs("The input has made a request")
              .clearedByWritingZero()
              .readsOnesWhenModified();
      enabled[pin] =
          enables.flag("EN" + (firstInput + pin), pin).describedAs("Pass its request on");
      sense[pin] =
          senses
              .field("L" + (firstInput + pin), 2 * pin, 2)
              .describedAs("0 is low level, 1 high level, 2 rising edge, 3 falling edge");
      backplane.externalInterrupt(firstInput + pin).onChange(high -> pinChanged(pin, high));
      backplane.offerToDma(block, pin, dmaTrigger(pin));
    }
    if (firstInput == 0) {
      InputPort nmiPin = device.input("nmi", this::driveNmiPin);
      backplane.connectors().setNmiPin(nmiPin);
      InterruptUnit controller = backplane.find(InterruptUnit.class);
      if (controller != null) {
        controller.expectActivityWhile(nmiPin::mayReceive);
      }
    }
    backplane.stopMode().onChange(this::stopModeChanged);
    device.state(state -> nmiPinLow = state.bool("nmiPinLow", nmiPinLow));
    device.onReset(level -> reset());
  }

  /**
   * For the MB91460, whose inputs sense nothing until its ports are enabled, and which wakes from
   * stop mode by the chosen level or edge. Returns what to run when the condition has changed.
   */
  public Runnable gateInputsBy(BooleanSupplier enabled) {
    portsEnabled = enabled;
    return () -> {
      if (!hasResetValues()) {
        sampleAll();
      }
    };
  }

  /** The DMA controller clears the request that it has served. */
  private DmaTrigger dmaTrigger(int pin) {
    return new DmaTrigger() {
      @Override
      public int vector() {
        return block.vector(pin);
      }

      @Override
      public void served() {
        requested[pin].set(false);
        sample(pin);
      }
    };
  }

  private void reset() {
    backplane.interrupt(Backplane.NMI_VECTOR).set(false);
    for (int pin = 0; pin < PINS; pin++) {
      backplane.interrupt(block.vector(pin)).set(false);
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
    if (!hasResetValues()) {
      sampleAll();
    }
  }

  /**
   * Whether the registers have their reset values. Inputs fall while other blocks are reset, and
   * that must not set EIRR.
   */
  private boolean hasResetValues() {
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
    if (!hasResetValues()) {
      sample(pin);
    }
  }

  private void enablesWritten(int newlyEnabled) {
    for (int pin = 0; pin < PINS; pin++) {
      if ((newlyEnabled & onChipInputs & (1 << pin)) != 0 && sense[pin].get() != HIGH_LEVEL) {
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
    // Only a pin ends stop mode. An on-chip block's request is seen once the clocks run again.
    boolean ignored = backplane.stopMode().isHigh() && (onChipInputs & (1 << pin)) != 0;
    if (!ignored
        && senseOf(pin)
            == (backplane.externalInterrupt(firstInput + pin).isHigh() ? HIGH_LEVEL : LOW_LEVEL)) {
      requested[pin].set(true);
    }
    backplane.interrupt(block.vector(pin)).set(requested[pin].isSet() && enabled[pin].isSet());
  }

  /** On the FR71, with no clock to find edges, only a high level ends stop mode. */
  private int senseOf(int pin) {
    if (portsEnabled != null) {
      return portsEnabled.getAsBoolean() ? sense[pin].get() : NOTHING;
    }
    return backplane.stopMode().isHigh() ? HIGH_LEVEL : sense[pin].get();
  }
}
