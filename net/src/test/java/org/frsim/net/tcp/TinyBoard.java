package org.frsim.net.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Tcp;

/**
 * An echo server with the habits of the smallest stacks: a MAC that overflows, a small window,
 * nothing kept out of order, and one segment in flight.
 */
final class TinyBoard {
  private static final int MAC_BUFFER = 3072;
  private static final int FIRST_SEQ = -500;

  private final NetScheduler scheduler;
  private final Consumer<Tcp> wire;
  private final int capacity;
  private final int mss;
  private final Queue<Tcp> mac = new ArrayDeque<>();
  private final NetScheduler.Timer work;
  private final NetScheduler.Timer resend;
  private final ByteBuffer held;
  private Flow flow;
  private int expected;
  private int seq = FIRST_SEQ;
  private int inFlight;
  private int peerWindow;
  private boolean peerFinished;

  boolean finished;
  int overflows;

  TinyBoard(NetScheduler scheduler, int capacity, int mss, Consumer<Tcp> wire) {
    this.scheduler = scheduler;
    this.capacity = capacity;
    this.mss = mss;
    this.wire = wire;
    held = ByteBuffer.allocate(capacity);
    work = scheduler.newTimer(this::work);
    resend = scheduler.newTimer(() -> sendData(true));
  }

  void receive(Tcp segment) {
    assertThat(segment.data().limit()).isLessThanOrEqualTo(Math.min(mss, capacity));
    if (mac.stream().mapToInt(s -> 58 + s.data().limit()).sum() + 58 + segment.data().limit()
        > MAC_BUFFER) {
      overflows++;
    } else {
      mac.add(segment);
    }
    if (!work.isPending()) {
      work.after(300_000);
    }
  }

  private void work() {
    Tcp segment = mac.remove();
    if (!mac.isEmpty()) {
      work.after(300_000);
    }
    assertThat(segment.has(Tcp.RST)).isFalse();
    if (segment.has(Tcp.SYN)) {
      if (flow == null) {
        flow = segment.flow().reversed();
        expected = segment.seq() + 1;
      }
      wire.accept(
          new Tcp(
              flow,
              FIRST_SEQ - 1,
              segment.seq() + 1,
              Tcp.SYN | Tcp.ACK,
              capacity,
              mss,
              ByteBuffer.allocate(0)));
      return;
    }
    peerWindow = segment.window();
    if (inFlight > 0 && segment.ack() == seq + inFlight) {
      finished = held.position() == 0;
      held.flip().position(finished ? 0 : inFlight).compact();
      seq += inFlight;
      inFlight = 0;
      resend.cancel();
    }
    if (segment.seq() == expected && segment.data().limit() <= held.remaining()) {
      held.put(segment.data().duplicate());
      expected += segment.length();
      peerFinished |= segment.has(Tcp.FIN);
    }
    if (segment.length() > 0) {
      send(seq + inFlight, 0, 0);
    }
    sendData(false);
  }

  private void sendData(boolean again) {
    boolean fin = peerFinished && held.position() == 0;
    if (!finished && (again || (inFlight == 0 && (fin || held.position() > 0)))) {
      inFlight = again ? inFlight : fin ? 1 : Math.min(held.position(), mss);
      if (again || inFlight <= peerWindow) {
        send(seq, fin ? Tcp.FIN : 0, fin ? 0 : inFlight);
      }
      resend.at(scheduler.now() + 50 * NetScheduler.MILLISECOND);
    }
  }

  private void send(int at, int flags, int length) {
    ByteBuffer data = ByteBuffer.allocate(length).put(0, held, 0, length);
    wire.accept(
        new Tcp(flow, at, expected, flags | Tcp.ACK, Math.min(held.remaining(), 0xFFFF), 0, data));
  }
}
