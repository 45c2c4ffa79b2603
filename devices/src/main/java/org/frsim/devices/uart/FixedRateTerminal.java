package org.frsim.devices.uart;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.IntConsumer;
import java.util.function.ToIntFunction;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Event;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.BoardWarning;
import org.frsim.devices.connector.LineSettings;
import org.jspecify.annotations.Nullable;

/**
 * A far end with its own speed and format, which waits for nobody. It drives the line bit by bit,
 * and the UART samples it in the middle of each of its own bits. So a wrong speed or format gives
 * the wrong characters and errors that it would on a real line.
 */
final class FixedRateTerminal implements Stateful {
  /** The UART is specified to work within 1% of the line's speed (core manual 6.8.5). */
  private static final double TOLERANCE = 0.01;

  private static final int MAX_FRAME_BITS = FrameFormat.MAX_BITS + 1;

  private final DeviceContext device;
  private final Scheduler scheduler;
  private final SerialPort port;
  private final ToIntFunction<FrameFormat> nextFrame;
  private final IntConsumer frameSampled;
  private final Event bitEnd;
  private final Event sample;

  private @Nullable LineSettings settings;

  /** It starts sending when the receiver is first enabled, and does not stop again. */
  private boolean started;

  /** The UART's settings in the latest warning, so that each mismatch is reported once. */
  private String reportedMismatch = "";

  /** What is left of the frame being sent. Bit 0 is the level on the line. */
  private int levels = FrameFormat.IDLE_LINE;

  private int bitsLeft;

  private int samples;
  private int samplesTaken;
  private long ticksPerSample;

  /**
   * @param nextFrame gives the next frame to send in a format, or the idle line if there is none
   */
  FixedRateTerminal(
      DeviceContext device,
      SerialPort port,
      ToIntFunction<FrameFormat> nextFrame,
      IntConsumer frameSampled) {
    this.device = device;
    this.port = port;
    this.nextFrame = nextFrame;
    this.frameSampled = frameSampled;
    scheduler = device.machine().scheduler();
    bitEnd = device.event("lineBit", this::sendNextBit);
    sample = device.event("lineSample", this::takeSample);
    device.onReset(level -> sample.cancel());
  }

  /** Takes a {@link LineSettings#message}. Any other message turns the terminal off. */
  void configure(byte[] message) {
    settings = parse(new String(message, StandardCharsets.US_ASCII));
    started |= port.isReceiverEnabled();
    if (settings == null) {
      bitEnd.cancel();
      sample.cancel();
      levels = FrameFormat.IDLE_LINE;
      bitsLeft = 0;
    }
  }

  /** In synchronous mode there is a clock line, so the line's settings do not apply. */
  boolean isActive() {
    return settings != null && !port.isSynchronous();
  }

  boolean isSendingFreely() {
    return started && isActive();
  }

  void receiverEnabled() {
    started |= settings != null && port.isReceiverEnabled();
  }

  void sendIfIdle() {
    if (isSendingFreely() && !bitEnd.isPending()) {
      bitEnd.atTick(scheduler.now());
    }
  }

  /** The characters that the terminal makes of one frame from the UART. */
  byte[] read(int frame) {
    LineSettings line = settings;
    if (line == null || !isActive()) {
      return new byte[] {(byte) port.format().dataOf(frame)};
    }
    reportMismatch(line);
    FrameFormat format = FrameFormat.of(line);
    // Times are counted in the UART's bits.
    double ownBit = port.baud() / line.baud();
    double busyUntil = 0;
    ByteArrayOutputStream characters = new ByteArrayOutputStream();
    for (int edge = 0; edge < FrameFormat.MAX_BITS; edge++) {
      boolean falls = levelAt(frame, edge) == 0 && (edge == 0 || levelAt(frame, edge - 1) == 1);
      if (falls && edge >= busyUntil && levelAt(frame, edge + ownBit / 2) == 0) {
        int seen = 0;
        for (int bit = 0; bit < format.receivedBits(); bit++) {
          busyUntil = edge + (bit + 0.5) * ownBit;
          seen |= levelAt(frame, busyUntil) << bit;
        }
        characters.write(format.dataOf(seen));
      }
    }
    return characters.toByteArray();
  }

  @Override
  public void visitState(StateVisitor state) {
    String text = state.text("settings", settings == null ? "" : settings.toString());
    if (state.restoring()) {
      settings = parse(text);
    }
    started = state.bool("started", started);
    reportedMismatch = state.text("reportedMismatch", reportedMismatch);
    levels = state.i32("levels", levels);
    bitsLeft = state.i32("bitsLeft", bitsLeft, 0, MAX_FRAME_BITS);
    samples = state.i32("samples", samples);
    samplesTaken = state.i32("samplesTaken", samplesTaken, 0, MAX_FRAME_BITS);
    ticksPerSample = state.count("ticksPerSample", ticksPerSample);
  }

  private void sendNextBit() {
    LineSettings line = settings;
    boolean wasHigh = (levels & 1) != 0;
    levels >>= 1;
    if (line == null || (bitsLeft == 0 && !loadFrame(line))) {
      levels = FrameFormat.IDLE_LINE;
      return;
    }
    bitsLeft--;
    bitEnd.atTick(scheduler.now() + ticksPerBit(line.baud()));
    if (wasHigh && (levels & 1) == 0) {
      startSampling(line);
    }
  }

  private boolean loadFrame(LineSettings line) {
    FrameFormat format = FrameFormat.of(line);
    levels = isActive() ? nextFrame.applyAsInt(format) : FrameFormat.IDLE_LINE;
    if (levels == FrameFormat.IDLE_LINE) {
      return false;
    }
    // The line must rise after a damaged stop bit, or the next start bit would have no edge.
    int untilHigh = Integer.SIZE - Integer.numberOfLeadingZeros(~levels) + 1;
    bitsLeft = Math.min(MAX_FRAME_BITS, Math.max(format.sentBits(), untilHigh));
    return true;
  }

  private void startSampling(LineSettings line) {
    if (!sample.isPending() && port.isReceiverEnabled() && port.baud() > 0) {
      reportMismatch(line);
      samples = 0;
      samplesTaken = 0;
      ticksPerSample = ticksPerBit(port.baud());
      sample.atTick(scheduler.now() + ticksPerSample / 2);
    }
  }

  private void takeSample() {
    boolean falseStart = samplesTaken == 0 && (levels & 1) != 0;
    if (falseStart || port.baud() == 0) {
      return;
    }
    samples |= (levels & 1) << samplesTaken++;
    if (samplesTaken < port.format().receivedBits()) {
      sample.atTick(scheduler.now() + ticksPerSample);
    } else {
      frameSampled.accept(samples | FrameFormat.IDLE_LINE << samplesTaken);
    }
  }

  /** The number of stop bits is not compared, because a receiver looks at only the first. */
  private void reportMismatch(LineSettings line) {
    FrameFormat own = FrameFormat.of(line);
    FrameFormat uart = port.format();
    if (Math.abs(port.baud() / line.baud() - 1) <= TOLERANCE
        && uart.dataBits() == own.dataBits()
        && uart.extraBit() == own.extraBit()) {
      return;
    }
    String mismatch =
        " is set to "
            + Math.round(port.baud())
            + ","
            + uart.shortName()
            + ", but its line is "
            + line;
    if (!mismatch.equals(reportedMismatch)) {
      reportedMismatch = mismatch;
      device.broken(BoardWarning.LINE_MISMATCH, device.name() + mismatch);
    }
  }

  private long ticksPerBit(double baud) {
    return Math.max(1, Math.round(scheduler.ticksPerSecond() / baud));
  }

  private static int levelAt(int frame, double time) {
    return frame >> (int) Math.min(time, Integer.SIZE - 1) & 1;
  }

  private static @Nullable LineSettings parse(String text) {
    try {
      return text.isEmpty() ? null : LineSettings.parse(text);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
