package org.frsim.api.internal.board;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.frsim.api.Ethernet;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Quantities;
import org.frsim.api.internal.Target;
import org.frsim.api.internal.Text;
import org.frsim.core.port.OutputPort;
import org.frsim.devices.lan.Lan;
import org.frsim.devices.lan.Verdict;
import org.frsim.net.NetException;
import org.frsim.net.capture.PcapWriter;
import org.frsim.net.packet.Decoded;

/** The frames of a board, from power-on. */
final class Cable implements Ethernet {
  private static final int KEPT_FRAMES = 1024;
  private static final int SHOWN_FRAMES = 8;
  private static final int SHOWN_BYTES = 34;

  private static final class Frame {
    final long nanos;
    final boolean fromBoard;
    final byte[] bytes;

    Frame(long nanos, boolean fromBoard, byte[] bytes) {
      this.nanos = nanos;
      this.fromBoard = fromBoard;
      this.bytes = bytes;
    }

    @Override
    public String toString() {
      Decoded decoded = Decoded.of(bytes);
      return String.format(
          "%s %s, %d bytes: %s %s [%s%s]",
          Quantities.format(nanos),
          fromBoard ? "from the board" : "to the board",
          bytes.length,
          decoded.protocol(),
          decoded.summary(),
          HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, SHOWN_BYTES)),
          bytes.length > SHOWN_BYTES ? "..." : "");
    }
  }

  private final Target target;
  private final Waiter waiter;
  private final Feed feed;
  private final Deque<Frame> capture = new ArrayDeque<>();
  private final Deque<Frame> unused = new ArrayDeque<>();

  Cable(Target target, Waiter waiter) {
    this.target = target;
    this.waiter = waiter;
    feed = Feed.into(target, Lan.RECEIVE_PORT, "Ethernet");
    Map<String, OutputPort> outputs = target.machine().ports().outputs();
    Objects.requireNonNull(outputs.get(Lan.TRANSMIT_PORT)).connect(frame -> passed(true, frame));
    Objects.requireNonNull(outputs.get(Lan.VERDICT_PORT))
        .connect(message -> received(Verdict.decode(message)));
  }

  static boolean isOn(Target target) {
    return target.machine().ports().inputs().containsKey(Lan.RECEIVE_PORT);
  }

  @Override
  public void send(byte[] frame) {
    feed.add(frame);
  }

  @Override
  public byte[] expect(Predicate<byte[]> test) {
    Deque<Frame> tried = new ArrayDeque<>();
    BooleanSupplier look =
        () -> {
          while (!unused.isEmpty()) {
            keep(tried, unused.remove());
            if (test.test(tried.getLast().bytes.clone())) {
              return true;
            }
          }
          return false;
        };
    waiter.await(
        new Waiter.Goal(
            look, () -> "a matching frame", () -> tried.isEmpty() ? "no frame" : latest(tried)),
        this);
    return tried.getLast().bytes.clone();
  }

  @Override
  public void setCable(boolean pluggedIn) {
    Feed.port(target, Lan.CABLE_PORT, "Ethernet").deliver(new byte[] {(byte) (pluggedIn ? 1 : 0)});
  }

  @Override
  public void saveCapture(Path file) {
    List<String> failures = new ArrayList<>();
    try (PcapWriter writer = new PcapWriter(file, failures::add)) {
      capture.forEach(frame -> writer.write(frame.nanos, frame.bytes));
    } catch (NetException e) {
      throw Text.unusable(e);
    }
    if (!failures.isEmpty()) {
      throw new FrsimException(failures.get(0));
    }
  }

  /** A line for each of the last few frames. */
  String latest() {
    return latest(capture);
  }

  private static String latest(Deque<Frame> frames) {
    return frames.stream()
        .skip(Math.max(0, frames.size() - SHOWN_FRAMES))
        .map(Frame::toString)
        .collect(Collectors.joining("\n"));
  }

  private void received(Verdict verdict) {
    if (verdict.cameByCable()) {
      passed(false, inOldestArray(verdict.frame()));
    }
  }

  /**
   * Moves the bytes into the array of the frame that is about to be forgotten, if they fit. Kept
   * frames outlive young collections, so a flood would otherwise fill the old generation.
   */
  private byte[] inOldestArray(byte[] bytes) {
    Frame oldest = capture.size() == KEPT_FRAMES ? capture.getFirst() : null;
    if (oldest == null || oldest.fromBoard || oldest.bytes.length != bytes.length) {
      return bytes;
    }
    System.arraycopy(bytes, 0, oldest.bytes, 0, bytes.length);
    return oldest.bytes;
  }

  private void passed(boolean fromBoard, byte[] bytes) {
    Frame frame = new Frame(target.machine().scheduler().nowNanos(), fromBoard, bytes);
    keep(capture, frame);
    if (fromBoard) {
      keep(unused, frame);
      waiter.wake(this);
    }
  }

  private static void keep(Deque<Frame> frames, Frame frame) {
    if (frames.size() == KEPT_FRAMES) {
      frames.remove();
    }
    frames.add(frame);
  }
}
