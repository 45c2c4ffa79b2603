package org.frsim.devices.uart;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.devices.Backplane;
import org.frsim.devices.BaudClock;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.ChipRule;
import org.frsim.devices.DmaTrigger;
import org.jspecify.annotations.Nullable;

/**
 * A UART (core manual 6.8). A character leaves on the ports as its frame starts: on {@code tx} as a
 * terminal reads it, and on {@code sout} as levels. {@link IncomingLine} has the input ports.
 */
public final class Uart {
  /** Its vectors are for receiving, then sending. {@link Block#clockedBy} names its U-timer. */
  public static final BlockType TYPE =
      BlockType.repeatable("uart", 7, Uart::new).as(BlockType.Role.SERIAL_PORT);

  private final DeviceContext device;
  private final String channel;
  private final BaudClock timer;
  private final BaudClock clockPin;
  private final UartSettings settings;
  private final FrameTimer sending;
  private final FrameTimer receiving;
  private final IncomingLine line;
  private final OutputPort bytesOut;
  private final OutputPort levelsOut;
  private final Signal receiveIrq;
  private final Signal transmitIrq;
  private final Signal receiveError;

  private final Register input;
  private final Register output;
  private final Field parityError;
  private final Field overrun;
  private final Field framingError;
  private final Field inputFull;
  private final Field outputEmpty;
  private final Field msbFirst;
  private final Field receiveInterrupt;
  private final Field transmitInterrupt;

  /** SODR was written while TXE was 1, so its character is sent even if TXE is cleared. */
  private boolean outputCommitted;

  /** SODR's character has already been put on the output ports, because the firmware ended. */
  private boolean outputShown;

  /**
   * In synchronous mode, SODR was written while RXE was 1, so its frame runs even if RXE is
   * cleared.
   */
  private boolean clockingCommitted;

  /** The synchronous frame under way began with RXE at 1, so its character is stored. */
  private boolean frameReceives;

  private boolean dmaSourceCleared;

  /** DMA is serving the request, and has not yet withdrawn it by reading SIDR or writing SODR. */
  private boolean receiveInService;

  private boolean transmitInService;

  /** DMA has cleared the transmit request without writing SODR, so TDRE no longer raises it. */
  private boolean transmitRequestCleared;

  private Uart(Backplane backplane, Block block) {
    channel = block.suffix();
    BaudClock named = backplane.find(block.clock(), BaudClock.class);
    if (named == null) {
      throw new IllegalArgumentException(
          "'"
              + block.name()
              + "' takes its clock from '"
              + block.clock()
              + "', but no U-timer before it has that name");
    }
    timer = named;
    device = backplane.machine().newDevice(block.name(), "core manual 6.8");
    clockPin = new ExternalClock(device, backplane.stopMode());
    sending = new FrameTimer(device, "sent", this::clock, this::sent);
    receiving = new FrameTimer(device, "received", this::clock, this::received);
    bytesOut = device.output("tx");
    levelsOut = device.output("sout");
    receiveIrq = backplane.interrupt(block.vector(0));
    transmitIrq = backplane.interrupt(block.vector(1));
    receiveError = device.signal("receiveError");

    Registers registers = backplane.registers(device, block);
    Register status = registers.byteWide("SSR" + channel, 0).describedAs("Serial status");
    status.resetTo(0x08).onWrite(this::update);
    parityError = status.flag("PE", 7).describedAs("Parity error").readOnly();
    overrun = status.flag("ORE", 6).describedAs("Overrun error").readOnly();
    framingError = status.flag("FRE", 5).describedAs("Framing error").readOnly();
    inputFull = status.flag("RDRF", 4).describedAs("A byte has been received").readOnly();
    outputEmpty = status.flag("TDRE", 3).describedAs("The next byte can be written").readOnly();
    msbFirst = status.flag("MSBF", 2).describedAs("Highest bit first");
    receiveInterrupt = status.flag("RIE", 1).describedAs("Interrupt on RDRF or an error");
    transmitInterrupt = status.flag("TIE", 0).describedAs("Interrupt on TDRE");

    input = registers.byteWide("SIDR" + channel, 1).describedAs("Received data").readOnly();
    input.reads(() -> inBitOrder(input.get())).afterRead(this::inputRead);
    output = registers.byteWide("SODR" + channel, 1).describedAs("Data to send").writeOnly();
    output.onWrite(this::outputWritten);

    settings = new UartSettings(device, registers, channel, this::isShifting, this::update);
    settings.control.onWrite((previous, written, lanes) -> controlWritten(previous, written));
    settings.externalClock.onChange(this::clockSelected);
    line = new IncomingLine(device, new NearEnd());
    backplane.connectors().add(line.connector(bytesOut));

    Register dmaClear = registers.byteWide("DRCL" + channel, 6).writeOnly();
    dmaClear.describedAs("Clears the DMA request").onWrite(() -> dmaSourceCleared = true);

    timer.onRetimed(this::retime);
    timer.usedWhile(
        () -> !settings.externalClock.isSet() && (settings.isEnabled() || isShifting()));
    clockPin.onRetimed(this::retime);
    device.onHalt(this::showOutput);
    device.state(this::visitState);
    device.onReset(level -> reset());

    backplane.offerToDma(block, 0, new ReceiveTrigger(block.vector(0)));
    backplane.offerToDma(block, 1, new TransmitTrigger(block.vector(1)));
  }

  private void reset() {
    sending.abort();
    receiving.abort();
    outputCommitted = false;
    outputShown = false;
    clockingCommitted = false;
    frameReceives = false;
    dmaSourceCleared = false;
    receiveInService = false;
    transmitInService = false;
    update();
  }

  private void visitState(StateVisitor state) {
    sending.visitState(state.within("sending"));
    receiving.visitState(state.within("receiving"));
    line.visitState(state.within("line"));
    outputCommitted = state.bool("outputCommitted", outputCommitted);
    outputShown = state.bool("outputShown", outputShown);
    clockingCommitted = state.bool("clockingCommitted", clockingCommitted);
    frameReceives = state.bool("frameReceives", frameReceives);
    dmaSourceCleared = state.bool("dmaSourceCleared", dmaSourceCleared);
    receiveInService = state.bool("receiveInService", receiveInService);
    transmitInService = state.bool("transmitInService", transmitInService);
    transmitRequestCleared = state.bool("transmitRequestCleared", transmitRequestCleared);
  }

  private void controlWritten(int previous, int written) {
    if (settings.keepErrors.of(written) == 0) {
      parityError.set(false);
      overrun.set(false);
      framingError.set(false);
    }
    if (settings.receiveEnable.of(written & ~previous) != 0) {
      line.startedListening();
    }
    settings.controlWritten();
  }

  private void outputWritten() {
    if (!outputEmpty.isSet()) {
      String detail = output.fullName() + " written while TDRE is 0";
      device.broken(ChipRule.UART_TX_FULL, detail);
    }
    output.set(inBitOrder(output.get()));
    outputEmpty.set(false);
    outputShown = false;
    transmitInService = false;
    transmitRequestCleared = false;
    update();
  }

  private void inputRead() {
    inputFull.set(false);
    receiveInService = false;
    update();
  }

  private void clockSelected() {
    BaudClock previous = settings.externalClock.isSet() ? timer : clockPin;
    sending.leave(previous);
    receiving.leave(previous);
    update();
  }

  private void retime() {
    sending.retime();
    receiving.retime();
    update();
  }

  private void update() {
    outputCommitted |= !outputEmpty.isSet() && settings.transmitEnable.isSet();
    clockingCommitted |= !outputEmpty.isSet() && receivesSynchronously();
    if (!outputEmpty.isSet()
        && (outputCommitted || clockingCommitted)
        && !sending.isBusy()
        && clock().isRunning()) {
      startSending();
    }
    if (settings.receiveEnable.isSet()
        && !settings.isSynchronous()
        && !receiving.isBusy()
        && line.hasFrame(!inputFull.isSet())
        && clock().isRunning()) {
      FrameFormat format = settings.format();
      receiving.start(format.receivedBits() * format.edgesPerBit());
    }
    receiveError.set(parityError.isSet() || overrun.isSet() || framingError.isSet());
    receiveIrq.set(receiveInterrupt.isSet() && (inputFull.isSet() || receiveError.isHigh()));
    transmitRequestCleared &= transmitInterrupt.isSet();
    transmitIrq.set(transmitInterrupt.isSet() && outputEmpty.isSet() && !transmitRequestCleared);
  }

  private void startSending() {
    FrameFormat format = settings.format();
    sending.start(format.sentBits() * format.edgesPerBit());
    showOutput();
    outputEmpty.set(true);
    outputCommitted = false;
    clockingCommitted = false;
    frameReceives = receivesSynchronously();
  }

  private boolean receivesSynchronously() {
    return settings.isSynchronous() && settings.receiveEnable.isSet();
  }

  private void showOutput() {
    if (outputCommitted && !outputShown && clock().isRunning()) {
      outputShown = true;
      FrameFormat format = settings.format();
      int frame = format.encode(output.get());
      line.transmit(frame, bytesOut);
      levelsOut.send(format.toLevels(frame));
    }
  }

  /** In synchronous mode the pulses that send a character also bring one in. */
  private void sent() {
    if (frameReceives || receivesSynchronously()) {
      store(line.take(settings.format(), !inputFull.isSet()));
    }
    update();
  }

  private void received() {
    int frame = line.take(settings.format(), !inputFull.isSet());
    if (frame != FrameFormat.IDLE_LINE) {
      store(frame);
    }
    update();
  }

  private void store(int frame) {
    FrameFormat format = settings.format();
    parityError.set(parityError.isSet() || format.hasParityError(frame));
    framingError.set(framingError.isSet() || format.hasFramingError(frame));
    overrun.set(overrun.isSet() || inputFull.isSet());
    input.set(format.dataOf(frame));
    inputFull.set(true);
  }

  private int inBitOrder(int character) {
    return msbFirst.isSet() ? Integer.reverse(character) >>> 24 : character;
  }

  private boolean isShifting() {
    return sending.isBusy() || receiving.isBusy();
  }

  private BaudClock clock() {
    return settings.externalClock.isSet() ? clockPin : timer;
  }

  private final class NearEnd implements SerialPort {
    @Override
    public boolean isReceiverEnabled() {
      return settings.receiveEnable.isSet();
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
      return clock().edgesPerSecond() / settings.format().edgesPerBit();
    }

    @Override
    public void inputWaiting() {
      update();
    }

    @Override
    public void frameSampled(int frame) {
      store(frame);
      update();
    }

    @Override
    public void forceOverrun() {
      overrun.set(true);
    }
  }

  /**
   * The DMA controller clears the request after each step, whatever it moved (core manual 6.9.5).
   */
  private abstract class Trigger implements DmaTrigger {
    private final int vector;

    Trigger(int vector) {
      this.vector = vector;
    }

    @Override
    public int vector() {
      return vector;
    }

    @Override
    public @Nullable String missingSetup() {
      return dmaSourceCleared ? null : device.name() + ".DRCL" + channel + " was never written";
    }
  }

  private final class ReceiveTrigger extends Trigger {
    ReceiveTrigger(int vector) {
      super(vector);
    }

    @Override
    public void serving() {
      receiveInService = inputFull.isSet();
    }

    @Override
    public void served() {
      if (receiveInService) {
        inputRead();
      }
    }

    @Override
    public Signal stopRequest() {
      return receiveError;
    }
  }

  private final class TransmitTrigger extends Trigger {
    TransmitTrigger(int vector) {
      super(vector);
    }

    @Override
    public void serving() {
      transmitInService = outputEmpty.isSet();
    }

    @Override
    public void served() {
      transmitRequestCleared |= transmitInService;
      transmitInService = false;
      update();
    }
  }
}
