package org.frsim.emulation.link;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.frsim.emulation.history.Input;
import org.frsim.emulation.history.InputLog;
import org.frsim.net.Endpoint;
import org.frsim.net.Ethernet;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.spec.NetSpec;
import org.jspecify.annotations.Nullable;

/**
 * What {@code --net} puts on the network, such as the user network or a TAP device. It cannot go
 * back in time, so it has a scheduler of its own. While several boards re-execute their past or
 * play a recording, it is cut off, and the frames that it once sent come from a log.
 */
final class FarEnd {
  private static final String LOGGED_PORT = "network";
  private static final long LIVE = -1;

  private final NetScheduler scheduler;
  private final NetScheduler networkScheduler;
  private final NetLog log;
  private @Nullable Endpoint endpoint;
  private @Nullable InputLog frameLog;

  /** Its own time minus the network's. It grows when the network goes back and stays there. */
  private long offset;

  /** The time up to which the network is in its past, or {@link #LIVE}. */
  private long present = LIVE;

  /** The time up to which a recording plays, or {@link #LIVE}. */
  private long endOfRecording = LIVE;

  FarEnd(NetScheduler networkScheduler, NetLog log, Runnable wake) {
    this.networkScheduler = networkScheduler;
    this.log = log;
    scheduler = new NetScheduler(wake);
    scheduler.advanceTo(networkScheduler.now());
  }

  void open(NetSpec.Opener opener, IntSupplier boards, Consumer<byte[]> network) {
    endpoint = opener.open(scheduler, log, boards, network);
  }

  @Nullable Endpoint endpoint() {
    return endpoint;
  }

  void receive(byte[] frame) {
    if (endpoint != null && !isCutOff()) {
      runTimers();
      endpoint.receive(frame);
    }
  }

  /** When it next acts by itself, in the network's time. */
  long nextDue() {
    if (isCutOff()) {
      Input next = frameLog == null ? null : frameLog.peek();
      return Math.min(
          next == null ? NetScheduler.NEVER : Math.max(next.tick(), now() + 1),
          isInPast() ? present : endOfRecording);
    }
    long due = scheduler.nextDue();
    return due == NetScheduler.NEVER ? due : due - offset;
  }

  /** Whether it will send or do anything more by itself. */
  boolean hasWorkPending() {
    return isCutOff()
        ? frameLog != null && frameLog.peek() != null
        : scheduler.nextDue() != NetScheduler.NEVER;
  }

  /** Runs the timers that are due by the network's present time. */
  void runTimers() {
    if (!isCutOff()) {
      offset = Math.max(offset, scheduler.now() - now());
      scheduler.runTimersUntil(now() + offset);
    }
  }

  /** Takes what the host's threads have brought meanwhile. */
  void runPostedWork() {
    if (!isCutOff()) {
      runTimers();
      scheduler.advanceTo(now() + offset);
    }
  }

  /** Call it when the network has done everything that is due at its present time. */
  void goLiveIfDue() {
    if (present != LIVE && now() >= present) {
      present = LIVE;
      log.setMuted(false);
    }
    if (present == LIVE && endOfRecording != LIVE && now() >= endOfRecording) {
      goLive();
    }
  }

  boolean isInPast() {
    return present != LIVE;
  }

  void setLog(InputLog frames) {
    frameLog = frames;
  }

  void leavePresent() {
    present = Math.max(present, now());
    log.setMuted(true);
  }

  void playUntil(long time) {
    endOfRecording = time;
  }

  void goLive() {
    present = LIVE;
    endOfRecording = LIVE;
    log.setMuted(false);
    if (frameLog != null) {
      frameLog.forgetAhead();
    }
  }

  /**
   * Logs one of its frames as it enters the switch.
   *
   * @param number how many frames entered before it, which orders those of the same nanosecond
   */
  void log(long number, byte[] frame) {
    if (frameLog != null) {
      byte[] entry =
          ByteBuffer.allocate(Long.BYTES + frame.length).putLong(number).put(frame).array();
      frameLog.append(new Input(now(), LOGGED_PORT, entry));
    }
  }

  /** The logged frame that is to enter the switch now, after this many others, or null. */
  byte @Nullable [] replay(long number) {
    while (isCutOff() && frameLog != null) {
      Input next = frameLog.peek();
      if (next == null || next.tick() > now()) {
        break;
      }
      byte[] entry = next.data();
      boolean sound = entry.length >= Long.BYTES + Ethernet.HEADER;
      if (sound && next.tick() == now() && ByteBuffer.wrap(entry).getLong() > number) {
        break;
      }
      frameLog.take();
      if (sound) {
        return Arrays.copyOfRange(entry, Long.BYTES, entry.length);
      }
    }
    return null;
  }

  private boolean isCutOff() {
    return present != LIVE || endOfRecording != LIVE;
  }

  private long now() {
    return networkScheduler.now();
  }
}
