package org.frsim.net.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.frsim.net.Endpoint;
import org.frsim.net.Ethernet;
import org.frsim.net.NetException;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.jspecify.annotations.Nullable;

/** Replays a capture's frames at their original intervals. The board's frames are discarded. */
public final class CaptureReplay implements Endpoint {
  /** If the first timestamp is above 0 and below this, timestamps are taken as board time. */
  private static final long BOARD_TIMES = 60 * NetScheduler.SECOND;

  /** When any other capture starts, which leaves firmware time to start its MAC. */
  private static final long DEFAULT_START = 100 * NetScheduler.MILLISECOND;

  private final NetScheduler scheduler;
  private final NetLog log;
  private final Path path;
  private final Consumer<byte[]> network;
  private final InputStream stream;
  private final CaptureReader reader;
  private final NetScheduler.Timer timer;
  private @Nullable CapturedFrame due;
  private long firstStamp;
  private long firstTime;

  /**
   * Reads the whole file through first, so that a damaged one is refused before the board starts.
   *
   * @param start when to send the first frame, or empty to decide from the timestamps
   */
  public CaptureReplay(
      NetScheduler scheduler, NetLog log, Path path, OptionalLong start, Consumer<byte[]> network) {
    this.scheduler = scheduler;
    this.log = log;
    this.path = path;
    this.network = network;
    timer = scheduler.newTimer(this::send);
    try {
      check(path);
      stream = Files.newInputStream(path);
      reader = CaptureReader.of(stream);
      due = reader.next();
    } catch (IOException e) {
      throw new NetException(path.toString(), e);
    }
    if (due != null) {
      firstStamp = due.nanos();
      boolean isBoardTime = firstStamp > 0 && firstStamp < BOARD_TIMES;
      firstTime = Math.max(scheduler.now(), start.orElse(isBoardTime ? firstStamp : DEFAULT_START));
      timer.at(firstTime);
    }
  }

  public boolean isOf(Path file) {
    try {
      return Files.isSameFile(path, file);
    } catch (IOException missing) {
      return false;
    }
  }

  @Override
  public void receive(byte[] frame) {}

  @Override
  public boolean isLive() {
    return false;
  }

  @Override
  public void close() {
    timer.cancel();
    try {
      stream.close();
    } catch (IOException e) {
      // The file was only read, so nothing is lost.
    }
  }

  private static void check(Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new IOException("not a regular file");
    }
    try (InputStream in = Files.newInputStream(path)) {
      CaptureReader reader = CaptureReader.of(in);
      while (reader.next() != null) {}
    }
  }

  private void send() {
    CapturedFrame frame = Objects.requireNonNull(due);
    int length = frame.bytes().limit();
    if (!frame.isWhole()) {
      log.dropped("cut short by the capture's snap length");
    } else if (Ethernet.admits(length, log)) {
      network.accept(Ethernet.padded(frame.toArray()));
    }
    try {
      due = reader.next();
    } catch (IOException e) {
      log.notice(path + " changed during the replay: " + NetException.describe(e));
      due = null;
    }
    if (due != null) {
      long wait = due.nanos() - firstStamp - (scheduler.now() - firstTime);
      timer.after(Math.max(wait, Ethernet.wireNanos(length)));
    }
  }
}
