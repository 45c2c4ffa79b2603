package org.frsim.net.tcp;

import java.nio.ByteBuffer;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.Tcp;

/**
 * The sending half of an open connection. A board's window often promises more than its MAC can
 * buffer, so the congestion window (RFC 5681) starts at the two frames that 3 KB hold.
 */
final class TcpSender {
  /** Puts a segment on the wire. */
  interface Output {
    void send(int seq, int flags, ByteBuffer data);
  }

  static final int MAX_SEGMENT = 1460;

  private static final int DEFAULT_SEGMENT = 536;

  private final ByteRing buffer = new ByteRing();
  private final RetransmitTimeout timeout;
  private final NetScheduler scheduler;
  private final NetScheduler.Timer timer;
  private final Output output;

  /**
   * The oldest unacknowledged sequence number (SND.UNA). The next three fields are offsets from it.
   */
  private int oldest;

  private int sent;
  private int everSent;
  private int timedUntil;
  private long timedAt;

  private int segmentSize;
  private int peerWindow;
  private int congestionWindow;
  private int threshold = ByteRing.CAPACITY;
  private int duplicateAcks;
  private int recoveringUntil;
  private boolean closing;
  private boolean finAcknowledged;

  TcpSender(NetScheduler scheduler, RetransmitTimeout timeout, int firstSeq, Output output) {
    this.scheduler = scheduler;
    this.timeout = timeout;
    this.output = output;
    oldest = firstSeq;
    timer = scheduler.newTimer(this::timedOut);
  }

  void start(int peerMss, int window) {
    segmentSize = peerMss == 0 ? DEFAULT_SEGMENT : Math.min(peerMss, MAX_SEGMENT);
    congestionWindow = 2 * segmentSize;
    peerWindow = window;
  }

  void stop() {
    timer.cancel();
  }

  int room() {
    return closing ? 0 : buffer.room();
  }

  void append(ByteBuffer data) {
    int length = Math.min(room(), data.remaining());
    buffer.putBeyond(0, data, length);
    buffer.grow(length);
  }

  void close() {
    closing = true;
  }

  boolean isFinished() {
    return finAcknowledged;
  }

  int oldestSeq() {
    return oldest;
  }

  /**
   * The sequence number for a segment without data. It stays in the window, even after a window
   * probe.
   */
  int nextSeq() {
    return oldest + Math.min(everSent, peerWindow);
  }

  boolean acknowledgesUnsent(Tcp segment) {
    return segment.ack() - oldest > everSent;
  }

  void acknowledged(Tcp segment) {
    int count = segment.ack() - oldest;
    if (count < 0) {
      return;
    }
    boolean sameWindow = segment.window() == peerWindow;
    if (peerWindow == 0 && !sameWindow) {
      sent = 0;
      timer.cancel();
    }
    peerWindow = segment.window();
    if (count > 0) {
      advance(count);
    } else if (sent > 0 && segment.length() == 0 && sameWindow && peerWindow > 0) {
      // With few segments in flight, three duplicates can never come (RFC 5827).
      int needed = Math.max(1, Math.min(3, (sent - 1) / segmentSize));
      if (++duplicateAcks >= needed && recoveringUntil == 0) {
        goBack();
      }
    }
  }

  /** Sends what the windows allow. */
  void flush() {
    while (sent < unacknowledged()) {
      int waiting = buffer.size() - sent;
      int allowed = Math.min(peerWindow, congestionWindow) - sent;
      int length = Math.min(Math.min(waiting, segmentSize), allowed);
      boolean needlesslySmall = length < Math.min(waiting, segmentSize) && sent > 0;
      if (allowed <= 0 || needlesslySmall) {
        break;
      }
      transmit(length, length < peerWindow - sent);
    }
    if (unacknowledged() > 0 && !timer.isPending()) {
      timer.after(timeout.nanos());
    }
  }

  private int unacknowledged() {
    return buffer.size() + (closing && !finAcknowledged ? 1 : 0);
  }

  private void transmit(int length, boolean finFits) {
    boolean last = sent + length == buffer.size();
    boolean fin = last && closing && finFits;
    int flags = (fin ? Tcp.FIN : 0) | (last && length > 0 ? Tcp.PSH : 0);
    output.send(oldest + sent, flags, buffer.copy(sent, length));
    boolean isNew = sent >= everSent;
    sent += length + (fin ? 1 : 0);
    everSent = Math.max(everSent, sent);
    if (isNew && timedUntil == 0) {
      timedUntil = sent;
      timedAt = scheduler.now();
    }
  }

  private void advance(int count) {
    if (timedUntil != 0 && count >= timedUntil) {
      timeout.measured(scheduler.now() - timedAt);
    }
    finAcknowledged |= count > buffer.size();
    buffer.discard(Math.min(count, buffer.size()));
    oldest += count;
    sent = Math.max(0, sent - count);
    everSent -= count;
    timedUntil = Math.max(0, timedUntil - count);
    recoveringUntil = Math.max(0, recoveringUntil - count);
    duplicateAcks = 0;
    int growth =
        congestionWindow < threshold ? segmentSize : segmentSize * segmentSize / congestionWindow;
    congestionWindow = Math.min(ByteRing.CAPACITY, congestionWindow + Math.max(1, growth));
    timer.cancel();
  }

  /**
   * Retransmits everything from the first gap on, because small stacks discard out-of-order data.
   */
  private void goBack() {
    threshold = Math.max(2 * segmentSize, sent / 2);
    congestionWindow = 2 * segmentSize;
    recoveringUntil = everSent;
    sent = 0;
    timedUntil = 0;
    timer.cancel();
  }

  private void timedOut() {
    timeout.backOff();
    if (peerWindow == 0) {
      sent = 0;
      transmit(Math.min(1, buffer.size()), buffer.size() == 0);
      timedUntil = 0;
    } else {
      goBack();
      congestionWindow = segmentSize;
    }
    flush();
  }
}
