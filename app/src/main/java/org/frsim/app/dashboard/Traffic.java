package org.frsim.app.dashboard;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.connector.EthernetConnector;
import org.frsim.devices.lan.Verdict;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.net.capture.Pcap;
import org.frsim.net.packet.Decoded;

/** The latest frames on the board's cable. They are decoded only when asked for, off its thread. */
final class Traffic {
  private static final int KEPT_FRAMES = 4096;
  private static final int SHOWN_FRAMES = 200;

  /** {@code message} is a sent frame, or the verdict on one that came in. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Frame(long nanos, boolean sent, byte[] message) {
    byte[] bytes() {
      return sent ? message : Verdict.decode(message).frame();
    }

    boolean wasOnCable() {
      return sent || Verdict.decode(message).cameByCable();
    }
  }

  record Row(long nanos, String verdict, String why, Decoded decoded, String bytes) {}

  private final Feed<Frame> frames = new Feed<>(KEPT_FRAMES);

  Traffic(EmulatedBoard board) {
    EthernetConnector cable = board.connectors().ethernet();
    Scheduler time = board.machine().scheduler();
    if (cable != null) {
      cable.fromBoard().connect(frame -> frames.add(new Frame(time.nowNanos(), true, frame)));
      cable.verdicts().connect(verdict -> frames.add(new Frame(time.nowNanos(), false, verdict)));
    }
  }

  Feed.News<Frame> since(long first) {
    return frames.since(first, SHOWN_FRAMES);
  }

  List<Frame> all() {
    return frames.since(0, KEPT_FRAMES).items();
  }

  static Row describe(Frame frame) {
    byte[] bytes = frame.bytes();
    String encoded = Base64.getEncoder().encodeToString(bytes);
    if (frame.sent) {
      return new Row(frame.nanos, "sent", "", Decoded.of(bytes), encoded);
    }
    Verdict verdict = Verdict.decode(frame.message);
    return new Row(
        frame.nanos,
        verdict.passed() ? "passed" : "dropped",
        verdict.explanation(),
        Decoded.of(bytes),
        encoded);
  }

  static WebServer.Download toPcap(List<Frame> frames) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(Pcap.header());
    frames.stream()
        .filter(Frame::wasOnCable)
        .forEach(frame -> file.writeBytes(Pcap.record(frame.nanos, frame.bytes())));
    return new WebServer.Download("frames.pcap", ByteBuffer.wrap(file.toByteArray()));
  }
}
