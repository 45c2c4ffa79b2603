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
import org.jspecify.annotations.Nullable;

/** The latest Ethernet frames of a board. They are decoded on demand, on the server's threads. */
final class EthernetLog implements BoardLog {
  private static final int KEPT_FRAMES = 4096;
  private static final int FRAMES_PER_ANSWER = 500;

  /** {@code verdict} is what became of a frame that came in, and null for one that was sent. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Entry(long nanos, byte[] bytes, @Nullable Verdict verdict) {}

  record Row(long nanos, String verdict, String why, Decoded decoded, String bytes) {}

  private final EventLog<Entry> frames = new EventLog<>(KEPT_FRAMES);
  private final Scheduler time;

  EthernetLog(EmulatedBoard board) {
    time = board.machine().scheduler();
    EthernetConnector cable = board.connectors().ethernet();
    if (cable != null) {
      cable.fromBoard().connect(frame -> frames.add(new Entry(time.nowNanos(), frame, null)));
      cable.onVerdict(verdict -> frames.add(new Entry(time.nowNanos(), verdict.frame(), verdict)));
    }
  }

  EventLog.Batch<Entry> since(long first) {
    return frames.since(first, FRAMES_PER_ANSWER);
  }

  List<Entry> all() {
    return frames.all();
  }

  @Override
  public void dropFuture() {
    frames.removeIf(frame -> frame.nanos > time.nowNanos());
  }

  @Override
  public void clear() {
    frames.clear();
  }

  @Override
  public Runnable save() {
    return frames.save();
  }

  static Row describe(Entry frame) {
    Verdict verdict = frame.verdict;
    return new Row(
        frame.nanos,
        verdict == null ? "sent" : verdict.passed() ? "passed" : "dropped",
        verdict == null ? "" : verdict.explanation(),
        Decoded.of(frame.bytes),
        Base64.getEncoder().encodeToString(frame.bytes));
  }

  static WebServer.Download toPcap(List<Entry> frames) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(Pcap.header());
    for (Entry frame : frames) {
      if (frame.verdict == null || frame.verdict.cameByCable()) {
        file.writeBytes(Pcap.record(frame.nanos, frame.bytes));
      }
    }
    return new WebServer.Download("frames.pcap", ByteBuffer.wrap(file.toByteArray()));
  }
}
