package org.frsim.devices.uart;

import java.util.function.IntPredicate;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.BaudClock;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/**
 * One channel of the MB91460's LIN-USART (MB91460 manual 32). It has the same ports as {@link
 * Uart}. In synchronous mode the far end of {@code tx} and {@code rx} uses the channel's own bit
 * order, as an SPI part would.
 */
public final class LinUsart {
  /** Its vectors are for receiving and for sending. */
  public static final BlockType TYPE =
      BlockType.repeatable("lin-usart", 8, LinUsart::new).as(BlockType.Role.SERIAL_PORT);

  private static final int FIRST_CHANNEL_WITH_FIFO = 4;
  private static final int SHORTEST_SENT_BREAK = 13;
  private static final int SHORTEST_RECEIVED_BREAK = 11;
  private static final int BREAK_DETECTION_BITS = 2;

  /** How fast a synchronous slave is clocked while nothing drives {@code sck}: our choice. */
  private static final int DEFAULT_SLAVE_CYCLES_PER_BIT = 8;

  private final BaudClock peripheralClock;
  private final BaudClock clockPin;
  private final LinUsartSettings settings;
  private final FrameTimer sending;
  private final FrameTimer receiving;
  private final FrameTimer breakDetection;
  private final ByteFifo toSend = new ByteFifo();
  private final ByteFifo received = new ByteFifo();
  private final IncomingLine line;
  private final OutputPort bytesOut;
  private final OutputPort levelsOut;
  private final Signal receiveIrq;
  private final Signal transmitIrq;
  private final Register input;
  private final Field receiveEnable;
  private final Field transmitEnable;
  private final Field parityError;
  private final Field overrun;
  private final Field framingError;
  private final Field receiveInterrupt;
  private final Field transmitInterrupt;
  private final Field breakInterrupt;
  private final Field breakSeen;
  private final Field breakLength;
  private final Field idleInterrupt;
  private final Field receiveLevel;
  private final Field receiveFifo;
  private final Field transmitFifo;
  private final Field countsTransmitFifo;
  private IntPredicate terminalMaySend = character -> true;

  private boolean breakRequested;
  private boolean sendingBreak;

  /** Whether the frames under way are timed by the clock pin. */
  private boolean onClockPin;

  /** How many waiting bytes have left on the ports ahead of time, because the firmware ended. */
  private int sentEarly;

  private LinUsart(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "MB91460 manual 32");
    Registers registers = backplane.registers(device, block);
    // Channel n has its registers at 0x40 + 8n, and its baud rate register at 0x80 + 2n.
    int channel = ((block.address() & 0xFF) >> 3) - 8;
    Registers baudRegisters =
        backplane.registers(device, (block.address() & ~0xFF) + 0x80 + 2 * channel, 2);
    receiveIrq = backplane.interrupt(block.vector(0));
    transmitIrq = backplane.interrupt(block.vector(1));
    peripheralClock = new Cycles(backplane.peripheralClock());
    clockPin = new ExternalClock(device, backplane.stopMode());
    sending = new FrameTimer(device, "sent", this::clock, this::frameSent);
    receiving = new FrameTimer(device, "received", this::clock, this::frameReceived);
    breakDetection = new FrameTimer(device, "break", this::clock, this::breakDetected);
    bytesOut = device.output("tx");
    levelsOut = device.output("sout");

    String suffix = "0" + block.suffix();
    Register scr = registers.byteWide("SCR" + suffix, 0).describedAs("Serial control");
    Register smr = registers.byteWide("SMR" + suffix, 1).describedAs("Serial mode");
    Register ssr = registers.byteWide("SSR" + suffix, 2).describedAs("Serial status");
    input = registers.byteWide("RDR" + suffix, 3).describedAs("Received data").readOnly();
    Register output = registers.byteWide("TDR" + suffix, 3).describedAs("Data to send").writeOnly();
    Register escr = registers.byteWide("ESCR" + suffix, 4).describedAs("Extended status");
    Register eccr = registers.byteWide("ECCR" + suffix, 5).describedAs("Extended control");
    Register fsr = registers.byteWide("FSR" + suffix, 6).describedAs("FIFO status").readOnly();
    Register fcr = registers.byteWide("FCR" + suffix, 7).describedAs("FIFO control");
    Register bgr = baudRegisters.half("BGR" + suffix, 0).describedAs("Baud rate divisor, less 1");
    settings = new LinUsartSettings(scr, smr, ssr, eccr, bgr);

    scr.trigger("CRE", 2, this::clearErrors).describedAs("Write 1 to clear the errors");
    receiveEnable = scr.flag("RXE", 1).describedAs("Enable the receiver");
    transmitEnable = scr.flag("TXE", 0).describedAs("Enable the transmitter");

    // Each frame is timed from its own start, so restarting the baud counter changes nothing.
    smr.trigger("REST", 3, () -> {}).describedAs("Restart the baud counter");
    smr.trigger("UPCL", 2, this::clear).describedAs("Reset the channel");
    smr.flag("SCKE", 1).describedAs("Drive the clock pin");
    smr.flag("SOE", 0).describedAs("Drive the data pin");

    parityError = ssr.resetTo(0x08).steady().flag("PE", 7).describedAs("Parity error").readOnly();
    overrun = ssr.flag("ORE", 6).describedAs("Overrun error").readOnly();
    framingError = ssr.flag("FRE", 5).describedAs("Framing error").readOnly();
    ssr.flag("RDRF", 4).describedAs("A byte has been received").shows(() -> !received.isEmpty());
    ssr.flag("TDRE", 3).describedAs("The next byte can be written").shows(this::isOutputEmpty);
    receiveInterrupt = ssr.flag("RIE", 1).describedAs("Interrupt on RDRF or an error");
    transmitInterrupt = ssr.flag("TIE", 0).describedAs("Interrupt on TDRE");

    breakInterrupt = escr.steady().flag("LBIE", 7).describedAs("Interrupt on LBD");
    breakSeen =
        escr.flag("LBD", 6)
            .describedAs("A LIN break was seen")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    breakLength = escr.field("LBL", 4, 2).describedAs("Break length");
    escr.flag("SOPE", 3).describedAs("Control the output pin directly");
    escr.flag("SIOP", 2).describedAs("Pin level").reads(() -> 1);
    escr.flag("CCO", 1).describedAs("Continuous clock");
    escr.flag("SCES", 0).describedAs("Sampling edge");

    eccr.resetTo(0x03).steady().flag("INV", 7).describedAs("Invert the data");
    eccr.trigger("LBR", 6, () -> breakRequested |= settings.isLin()).describedAs("Send a break");
    eccr.flag("SCDE", 4).describedAs("Delay the clock");
    idleInterrupt = eccr.flag("BIE", 2).describedAs("Interrupt on an idle line");
    eccr.flag("RBI", 1).describedAs("The receiver is idle").shows(() -> !receiving.isBusy());
    eccr.flag("TBI", 0).describedAs("The transmitter is idle").shows(() -> !sending.isBusy());

    receiveLevel =
        fcr.lockedWhen(() -> channel < FIRST_CHANNEL_WITH_FIFO)
            .field("RXL", 4, 4)
            .describedAs("Receive FIFO trigger level");
    receiveFifo = fcr.flag("ERX", 2).describedAs("Enable the receive FIFO");
    transmitFifo = fcr.flag("ETX", 1).describedAs("Enable the transmit FIFO");
    countsTransmitFifo = fcr.flag("SVD", 0).describedAs("Which FIFO FSR shows");
    fsr.steady().reads(() -> (countsTransmitFifo.isSet() ? toSend : received).size());

    input
        .reads(() -> received.isEmpty() ? input.get() : received.get(0))
        .afterRead(this::inputRead);
    output.onWrite(() -> outputWritten(output.get()));
    for (Register register : new Register[] {scr, smr, ssr, escr, eccr, fcr, bgr}) {
      register.onWrite(this::update);
    }

    line = new IncomingLine(device, new NearEnd());
    receiveEnable.onChange(line::startedListening);
    backplane.connectors().add(line.connector(bytesOut));
    clockPin.onRetimed(this::clockPinChanged);
    device.onHalt(this::sendWaitingBytesEarly);
    device.state(this::visitState);
    device.onReset(
        level -> {
          clear();
          update();
        });
  }

  /** The terminal on {@code rx} keeps its next byte back while this refuses it. */
  public void holdInputUnless(IntPredicate accepted) {
    terminalMaySend = accepted;
  }

  private void visitState(StateVisitor state) {
    sending.visitState(state.within("sending"));
    receiving.visitState(state.within("receiving"));
    breakDetection.visitState(state.within("breakDetection"));
    toSend.visitState(state.within("toSend"));
    received.visitState(state.within("received"));
    line.visitState(state.within("line"));
    breakRequested = state.bool("breakRequested", breakRequested);
    sendingBreak = state.bool("sendingBreak", sendingBreak);
    onClockPin = state.bool("onClockPin", onClockPin);
    sentEarly = state.i32("sentEarly", sentEarly, 0, ByteFifo.CAPACITY);
  }

  /** UPCL ends the frames under way and clears the flags, but keeps every setting. */
  private void clear() {
    sending.abort();
    receiving.abort();
    breakDetection.abort();
    toSend.clear();
    received.clear();
    breakRequested = false;
    sendingBreak = false;
    sentEarly = 0;
    breakSeen.set(false);
    clearErrors();
  }

  private void clearErrors() {
    parityError.set(false);
    overrun.set(false);
    framingError.set(false);
  }

  private boolean isOutputEmpty() {
    return toSend.isEmpty() && !breakRequested && !sendingBreak;
  }

  private void outputWritten(int value) {
    toSend.add(value, depth(transmitFifo));
    update();
  }

  private void inputRead() {
    if (!received.isEmpty()) {
      input.set(received.remove());
      update();
    }
  }

  private static int depth(Field fifoEnable) {
    return fifoEnable.isSet() ? ByteFifo.CAPACITY : 1;
  }

  private boolean hasRoom() {
    return received.size() < depth(receiveFifo);
  }

  private boolean terminalSends() {
    return hasRoom() && line.nextByteMatches(terminalMaySend);
  }

  private void update() {
    selectClock();
    if (bitLength() != 0) {
      startFrames();
    }
    boolean error = parityError.isSet() || overrun.isSet() || framingError.isSet();
    int level = receiveFifo.isSet() ? Math.max(1, receiveLevel.get()) : 1;
    receiveIrq.set(
        (receiveInterrupt.isSet() && (error || received.size() >= level))
            || (breakInterrupt.isSet() && breakSeen.isSet())
            || (idleInterrupt.isSet() && !sending.isBusy() && !receiving.isBusy()));
    transmitIrq.set(transmitInterrupt.isSet() && isOutputEmpty());
  }

  private void startFrames() {
    boolean inputWaits = receiveEnable.isSet() && line.hasFrame(terminalSends());
    if (!sending.isBusy()) {
      // In synchronous mode one set of clock pulses sends and receives, and a slave's are the
      // master's to give.
      boolean enabled =
          transmitEnable.isSet() || (settings.isSynchronous() && receiveEnable.isSet());
      if (breakRequested) {
        sendBreak();
      } else if (settings.isSlave() ? inputWaits : enabled && !toSend.isEmpty()) {
        sendFrame();
      }
    }
    if (inputWaits && !settings.isSynchronous() && !receiving.isBusy()) {
      receiving.start(settings.format().receivedBits() * bitLength());
    }
  }

  private void sendFrame() {
    sending.start(settings.format().sentBits() * bitLength());
    if (toSend.isEmpty()) {
      return;
    }
    int value = toSend.remove();
    if (sentEarly > 0) {
      sentEarly--;
    } else if (transmitEnable.isSet()) {
      putOnPorts(value);
    }
  }

  /** A break is a run of zeros and one stop bit, which a terminal reads as a zero byte. */
  private void sendBreak() {
    byte[] levels = new byte[SHORTEST_SENT_BREAK + breakLength.get() + 1];
    levels[levels.length - 1] = 1;
    breakRequested = false;
    sendingBreak = true;
    sending.start(levels.length * bitLength());
    bytesOut.send(new byte[1]);
    levelsOut.send(levels);
  }

  private void sendWaitingBytesEarly() {
    if (transmitEnable.isSet() && bitLength() != 0 && !settings.isSlave()) {
      while (sentEarly < toSend.size()) {
        putOnPorts(toSend.get(sentEarly++));
      }
    }
  }

  private void putOnPorts(int value) {
    FrameFormat format = settings.format();
    int frame = format.encode(settings.inLineOrder(value));
    if (settings.isSynchronous()) {
      bytesOut.send(new byte[] {(byte) value});
    } else {
      line.transmit(frame, bytesOut);
    }
    levelsOut.send(format.toLevels(frame));
  }

  private void frameSent() {
    sendingBreak = false;
    if (settings.isSynchronous() && receiveEnable.isSet()) {
      boolean fromLevels = line.hasFrame(false);
      FrameFormat format = settings.format();
      int frame = line.take(format, terminalSends());
      int data = format.dataOf(frame);
      store(frame, fromLevels ? settings.inLineOrder(data) : data);
    }
    update();
  }

  private void frameReceived() {
    FrameFormat format = settings.format();
    int frame = receiveEnable.isSet() ? line.take(format, terminalSends()) : FrameFormat.IDLE_LINE;
    if (frame != FrameFormat.IDLE_LINE) {
      store(frame, settings.inLineOrder(format.dataOf(frame)));
      if (settings.isLin() && Integer.numberOfTrailingZeros(frame) >= SHORTEST_RECEIVED_BREAK) {
        breakDetection.start(BREAK_DETECTION_BITS * bitLength());
      }
    }
    update();
  }

  private void breakDetected() {
    breakSeen.set(true);
    update();
  }

  private void store(int frame, int value) {
    FrameFormat format = settings.format();
    parityError.set(parityError.isSet() || format.hasParityError(frame));
    framingError.set(framingError.isSet() || format.hasFramingError(frame));
    overrun.set(overrun.isSet() || !hasRoom());
    received.add(value, depth(receiveFifo));
  }

  /** In edges of {@link #clock}, or 0 while no frame can start. */
  private int bitLength() {
    if (onClockPin) {
      return 2 * settings.cyclesPerBit();
    }
    if (settings.usesClockPin()) {
      return settings.isSlave() ? DEFAULT_SLAVE_CYCLES_PER_BIT : 0;
    }
    return settings.cyclesPerBit();
  }

  private BaudClock clock() {
    return onClockPin ? clockPin : peripheralClock;
  }

  private void selectClock() {
    if (onClockPin != (settings.usesClockPin() && clockPin.isRunning())) {
      BaudClock previous = clock();
      onClockPin = !onClockPin;
      sending.leave(previous);
      receiving.leave(previous);
      breakDetection.leave(previous);
    }
  }

  private void clockPinChanged() {
    sending.retime();
    receiving.retime();
    breakDetection.retime();
    update();
  }

  private final class NearEnd implements SerialPort {
    @Override
    public boolean isReceiverEnabled() {
      return receiveEnable.isSet();
    }

    @Override
    public boolean isSynchronous() {
      return settings.isSynchronous();
    }

    @Override
    public FrameFormat format() {
      return settings.format();
    }

    @Override
    public double baud() {
      return bitLength() == 0 ? 0 : clock().edgesPerSecond() / bitLength();
    }

    @Override
    public void inputWaiting() {
      update();
    }

    @Override
    public void frameSampled(int frame) {
      if (receiveEnable.isSet()) {
        store(frame, settings.inLineOrder(format().dataOf(frame)));
      }
      update();
    }

    @Override
    public void forceOverrun() {
      overrun.set(true);
    }
  }

  /** CLKP as a baud clock, with one edge for each cycle. Its events follow it by themselves. */
  private record Cycles(Clock clock) implements BaudClock {
    @Override
    public long edges() {
      return clock.cycles();
    }

    @Override
    public boolean isRunning() {
      return clock.period() != 0;
    }

    @Override
    public double edgesPerSecond() {
      return clock.hertz();
    }

    @Override
    public void schedule(Event event, long edge) {
      event.atCycle(clock, edge);
    }

    @Override
    public void onRetimed(Runnable action) {}
  }
}
