package org.frsim.devices.uart;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.devices.connector.SerialFault;

/**
 * The far end of a serial line, and the input that waits there.
 *
 * <p>By default, bytes on {@code rx} come from an ideal terminal, which uses the UART's own format
 * and waits until the firmware has read the previous one. A message on {@code line} replaces it
 * with a {@link FixedRateTerminal}. Tests cause errors with a character on {@code damaged}, or with
 * a frame's raw levels on {@code sin}.
 */
final class IncomingLine implements Stateful {
  /** Limits the backlog from a sender that does not wait for the port to be ready. */
  private static final int MAX_BACKLOG = 1 << 20;

  private static final byte[] NONE = {};

  private final DeviceContext device;
  private final SerialPort port;
  private final FixedRateTerminal terminal;
  private final InputPort bytePort;
  private final InputPort framePort;
  private final InputPort damagedPort;
  private final InputPort settingsPort;
  private byte[] backlog = NONE;
  private int taken;
  private boolean frameWaits;
  private int frame;

  /** A {@link SerialFault#message} that has not been sent yet. It goes before the backlog. */
  private byte[] damaged = NONE;

  /** The frame on its way from the fixed-rate terminal must arrive with an overrun. */
  private boolean overrunOwed;

  IncomingLine(DeviceContext device, SerialPort port) {
    this.device = device;
    this.port = port;
    terminal = new FixedRateTerminal(device, port, format -> next(format, true), this::sampled);
    bytePort = input("rx", this::append).readyWhen(() -> !hasByte() && mayStart());
    framePort = input("sin", this::setFrame).readyWhen(() -> !frameWaits && mayStart());
    damagedPort = input("damaged", this::setDamaged).readyWhen(() -> !hasCharacter() && mayStart());
    settingsPort = input("line", terminal::configure);
  }

  SerialConnector connector(OutputPort fromBoard) {
    return new SerialConnector(device.name(), bytePort, fromBoard, settingsPort, damagedPort);
  }

  /** Whether {@link #take} has a frame. A fixed-rate terminal delivers its frames by itself. */
  boolean hasFrame(boolean firmwareIsReady) {
    return (frameWaits || (firmwareIsReady && hasCharacter())) && !terminal.isActive();
  }

  /** Whether a character is waiting, and the next one passes the test. */
  boolean nextByteMatches(IntPredicate test) {
    return hasCharacter() && test.test((damaged.length > 0 ? damaged[1] : backlog[taken]) & 0xFF);
  }

  /** Takes the next frame, or returns the idle line if there is none. */
  int take(FrameFormat format, boolean firmwareIsReady) {
    if (!hasFrame(firmwareIsReady)) {
      return FrameFormat.IDLE_LINE;
    }
    int next = next(format, firmwareIsReady);
    raiseOwedOverrun();
    return next;
  }

  /** Sends the characters that the far end reads from a frame of the UART's. */
  void transmit(int sentFrame, OutputPort fromBoard) {
    byte[] characters = terminal.read(sentFrame);
    if (characters.length > 0) {
      fromBoard.send(characters);
    }
  }

  void startedListening() {
    terminal.receiverEnabled();
    terminal.sendIfIdle();
    bytePort.becameReady();
    framePort.becameReady();
    damagedPort.becameReady();
  }

  @Override
  public void visitState(StateVisitor state) {
    backlog = state.bytes("backlog", Arrays.copyOfRange(backlog, taken, backlog.length));
    taken = 0;
    frameWaits = state.bool("frameWaits", frameWaits);
    frame = state.i32("frame", frame);
    setDamaged(state.bytes("damaged", damaged));
    overrunOwed = state.bool("overrunOwed", overrunOwed);
    terminal.visitState(state.within("terminal"));
  }

  private InputPort input(String name, Consumer<byte[]> receiver) {
    return device.input(
        name,
        message -> {
          receiver.accept(message);
          terminal.sendIfIdle();
          port.inputWaiting();
        });
  }

  private boolean mayStart() {
    return port.isReceiverEnabled() || terminal.isSendingFreely();
  }

  private int next(FrameFormat format, boolean firmwareIsReady) {
    if (frameWaits) {
      frameWaits = false;
      framePort.becameReady();
      // An asynchronous receiver waits for the start bit.
      return format.synchronous() ? frame : frame >> Integer.numberOfTrailingZeros(~frame);
    }
    if (!firmwareIsReady || !hasCharacter()) {
      return FrameFormat.IDLE_LINE;
    }
    int next = damaged.length > 0 ? nextDamaged(format) : format.encode(backlog[taken++]);
    if (!hasCharacter()) {
      bytePort.becameReady();
      damagedPort.becameReady();
    }
    return next;
  }

  private int nextDamaged(FrameFormat format) {
    SerialFault fault = SerialFault.ofCode(damaged[0]);
    int intact = format.encode(damaged[1]);
    damaged = NONE;
    overrunOwed |= fault == SerialFault.OVERRUN;
    if (fault == SerialFault.PARITY) {
      return format.withParityError(intact);
    }
    return fault == SerialFault.FRAMING ? format.withFramingError(intact) : intact;
  }

  private void sampled(int sampledFrame) {
    raiseOwedOverrun();
    port.frameSampled(sampledFrame);
  }

  private void raiseOwedOverrun() {
    if (overrunOwed) {
      overrunOwed = false;
      port.forceOverrun();
    }
  }

  private boolean hasCharacter() {
    return hasByte() || damaged.length > 0;
  }

  private boolean hasByte() {
    return taken < backlog.length;
  }

  private void setFrame(byte[] levels) {
    frame = FrameFormat.fromLevels(levels);
    frameWaits = true;
  }

  private void setDamaged(byte[] message) {
    damaged = message.length == 2 ? message.clone() : NONE;
  }

  private void append(byte[] message) {
    int left = backlog.length - taken;
    if (left == 0 || (long) left + message.length <= MAX_BACKLOG) {
      backlog = Arrays.copyOfRange(backlog, taken, backlog.length + message.length);
      System.arraycopy(message, 0, backlog, left, message.length);
      taken = 0;
    }
  }
}
