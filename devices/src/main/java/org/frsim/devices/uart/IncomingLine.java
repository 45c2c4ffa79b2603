package org.frsim.devices.uart;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.port.InputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/**
 * What waits to be received. Bytes on {@code rx} come from a well-behaved terminal, which uses the
 * UART's own format and waits until the firmware has taken the last one. A message on {@code sin}
 * is one frame as levels, which waits for nobody, so that tests can cause each kind of error.
 */
final class IncomingLine implements Stateful {
  /** Senders wait until the port is ready. From one that does not, we keep no more than this. */
  private static final int MAX_BACKLOG = 1 << 20;

  private final InputPort bytePort;
  private final InputPort framePort;
  private byte[] backlog = {};
  private int taken;
  private boolean frameWaits;
  private int frame;

  IncomingLine(DeviceContext device, BooleanSupplier listening, Runnable arrived) {
    bytePort =
        device.input(
            "rx",
            message -> {
              append(message);
              arrived.run();
            });
    bytePort.readyWhen(() -> !hasByte() && listening.getAsBoolean());
    framePort =
        device.input(
            "sin",
            levels -> {
              frame = FrameFormat.fromLevels(levels);
              frameWaits = true;
              arrived.run();
            });
    framePort.readyWhen(() -> !frameWaits && listening.getAsBoolean());
  }

  boolean hasFrame(boolean firmwareIsReady) {
    return frameWaits || (firmwareIsReady && hasByte());
  }

  /** Whether the terminal has a byte to send, and it passes the test. */
  boolean nextByteMatches(IntPredicate test) {
    return hasByte() && test.test(backlog[taken] & 0xFF);
  }

  /** Takes the next frame, or gives the idle line if there is none. */
  int take(FrameFormat format, boolean firmwareIsReady) {
    if (frameWaits) {
      frameWaits = false;
      framePort.becameReady();
      // An asynchronous receiver waits for the start bit.
      return format.synchronous() ? frame : frame >> Integer.numberOfTrailingZeros(~frame);
    }
    if (!hasFrame(firmwareIsReady)) {
      return FrameFormat.IDLE_LINE;
    }
    int character = backlog[taken++];
    if (!hasByte()) {
      bytePort.becameReady();
    }
    return format.encode(character);
  }

  void startedListening() {
    bytePort.becameReady();
    framePort.becameReady();
  }

  @Override
  public void visitState(StateVisitor state) {
    backlog = state.bytes("backlog", Arrays.copyOfRange(backlog, taken, backlog.length));
    taken = 0;
    frameWaits = state.bool("frameWaits", frameWaits);
    frame = state.i32("frame", frame);
  }

  private boolean hasByte() {
    return taken < backlog.length;
  }

  private void append(byte[] message) {
    int left = backlog.length - taken;
    if (left == 0 || (long) left + message.length <= MAX_BACKLOG) {
      backlog = Arrays.copyOfRange(backlog, taken, backlog.length + message.length);
      System.arraycopy(message, 0, backlog, left, message.length);
      taken = 0;
    }
  }

  InputPort bytePort() {
    return bytePort;
  }
}
