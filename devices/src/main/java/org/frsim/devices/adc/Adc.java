package org.frsim.devices.adc;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.connector.AnalogConnector;

/**
 * The MB91460's 10-bit converter. Its registers are from Fujitsu's headers, and its behaviour is
 * inferred from firmware that uses it (docs/mb91460.md). Only software can start it.
 */
public final class Adc {
  public static final BlockType TYPE = BlockType.single("adc", 12, Adc::new);

  private static final int CHANNELS = AnalogConnector.INPUTS;
  private static final int CONTINUOUS_MODE = 2;
  private static final int STOP_MODE = 3;

  private final Clock clock;
  private final Signal irq;
  private final Event converted;
  private final int[] levels = new int[CHANNELS];
  private final Field busy;
  private final Field done;
  private final Field interruptEnable;
  private final Field paused;
  private final Field startRequest;
  private final Field mode;
  private final Field eightBits;
  private final Field resultChannel;
  private final Field result;
  private final Field compareTime;
  private final Field sampleTime;
  private final Field firstChannel;
  private final Field lastChannel;

  /** The channel being converted, or the one that stop mode converts next. */
  private int channel;

  private Adc(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "docs/mb91460.md");
    Registers registers = backplane.registers(device, block);
    irq = backplane.interrupt(block.vector(0));
    clock = backplane.peripheralClock();
    converted = device.event("converted", this::finishConversion).background();

    registers.word("ADER", 0).describedAs("Analogue input enables");
    Register control = registers.byteWide("ADCS1", 4).describedAs("Control and status");
    busy =
        control
            .steady()
            .flag("BUSY", 7)
            .describedAs("A conversion is under way")
            .readOnly()
            .readsOnesWhenModified();
    done =
        control
            .flag("INT", 6)
            .describedAs("A conversion has finished")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    interruptEnable = control.flag("INTE", 5).describedAs("Interrupt on INT");
    paused = control.flag("PAUS", 4).describedAs("Conversion is paused").readOnly();
    control.field("STS", 2, 2).describedAs("Start source; 0 is software");
    startRequest = control.flag("STRT", 1).describedAs("Start converting").readOnly();
    control.onWrite((previous, written, lanes) -> controlWritten(written));

    Register modes = registers.byteWide("ADCS0", 5).describedAs("Mode and channel");
    mode = modes.field("MD", 6, 2).describedAs("Scan mode").onChange(this::rewind);
    eightBits = modes.flag("S10", 5).describedAs("8-bit results");
    resultChannel = modes.field("ACH", 0, 5).describedAs("Channel of the result").readOnly();
    result =
        registers
            .half("ADCR", 6)
            .describedAs("Result")
            .readOnly()
            .field("D", 0, 10)
            .describedAs("Result");

    Register times = registers.half("ADCT", 8).describedAs("Comparison and sampling times");
    compareTime = times.field("CT", 10, 6).describedAs("Comparison time");
    sampleTime = times.field("ST", 0, 10).describedAs("Sampling time");
    Register first = registers.byteWide("ADSCH", 10).describedAs("First channel");
    firstChannel = first.onWrite(this::rewind).field("ANS", 0, 5).describedAs("First channel");
    lastChannel =
        registers
            .byteWide("ADECH", 11)
            .describedAs("Last channel")
            .field("ANE", 0, 5)
            .describedAs("Last channel");

    backplane.connectors().add(new AnalogConnector(device.input("in", this::setLevel)));
    device.state(this::visitState);
    device.onReset(
        level -> {
          abort();
          irq.set(false);
        });
  }

  private void visitState(StateVisitor state) {
    state.array("levels", levels);
    channel = state.i32("channel", channel, 0, CHANNELS - 1);
  }

  private void setLevel(byte[] message) {
    if (message.length == 3 && message[0] >= 0 && message[0] < CHANNELS) {
      int level = (message[1] & 0xFF) << 8 | (message[2] & 0xFF);
      levels[message[0]] = Math.min(level, AnalogConnector.FULL_SCALE);
    }
  }

  private void controlWritten(int written) {
    if (startRequest.of(written) != 0) {
      start();
    } else if (busy.isSet() && busy.of(written) == 0) {
      abort();
    } else if (paused.isSet() && !isResultUnread()) {
      paused.set(false);
      finishConversion();
    }
    irq.set(isResultUnread());
  }

  private void start() {
    if (mode.get() != STOP_MODE) {
      rewind();
    }
    busy.set(true);
    paused.set(false);
    convert();
  }

  private void abort() {
    converted.cancel();
    busy.set(false);
    paused.set(false);
    rewind();
  }

  private void rewind() {
    channel = firstChannel.get();
  }

  private void convert() {
    converted.afterCycles(clock, sampleTime.get() + 10L * compareTime.get() + 4);
  }

  /** With INTE set, a result waits until the handler has cleared INT for the one before. */
  private boolean isResultUnread() {
    return done.isSet() && interruptEnable.isSet();
  }

  private void finishConversion() {
    if (isResultUnread()) {
      paused.set(true);
      return;
    }
    result.set(eightBits.isSet() ? levels[channel] >> 2 : levels[channel]);
    resultChannel.set(channel);
    done.set(true);
    boolean wasLast = channel == lastChannel.get();
    channel = wasLast ? firstChannel.get() : (channel + 1) % CHANNELS;
    if (mode.get() == CONTINUOUS_MODE || (mode.get() != STOP_MODE && !wasLast)) {
      convert();
    } else {
      busy.set(false);
    }
    irq.set(isResultUnread());
  }
}
