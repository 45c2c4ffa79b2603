package org.frsim.net.tcp;

import java.nio.ByteBuffer;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Tcp;
import org.jspecify.annotations.Nullable;

/** One connection with a board, as a pair of byte streams. Nothing here blocks. */
public final class TcpConnection {
  static final long GIVE_UP_AFTER = 120 * NetScheduler.SECOND;

  private static final long KEEP_ALIVE = 30 * NetScheduler.SECOND;

  private enum State {
    /** The board's SYN waits for {@link #accept}. */
    OFFERED,
    /** Our SYN waits for its turn in the {@link ConnectQueue}. */
    QUEUED,
    SYN_SENT,
    SYN_RECEIVED,
    OPEN,
    CLOSED
  }

  private final TcpStack stack;
  private final NetScheduler scheduler;
  private final Flow flow;
  private final int synSeq;
  private final RetransmitTimeout timeout = new RetransmitTimeout();
  private final TcpReceiver receiver = new TcpReceiver();
  private final TcpSender sender;
  private final NetScheduler.Timer timer;
  private Runnable listener = () -> {};
  private State state = State.OFFERED;
  private @Nullable String failure;
  private long lastHeard;
  private long synSentAt;
  private int synsSent;
  private boolean ackOwed;
  private int advertised;

  /** {@code flow} has the addresses and ports of the segments that the gateway sends. */
  TcpConnection(TcpStack stack, NetScheduler scheduler, Flow flow, int synSeq) {
    this.stack = stack;
    this.scheduler = scheduler;
    this.flow = flow;
    this.synSeq = synSeq;
    sender = new TcpSender(scheduler, timeout, synSeq + 1, this::send);
    timer = scheduler.newTimer(this::timedOut);
    lastHeard = scheduler.now();
    timer.after(KEEP_ALIVE);
  }

  /** The listener runs when there may be something new to read, room to write, or a failure. */
  public void onChange(Runnable newListener) {
    listener = newListener;
  }

  /** Answers the board's SYN. */
  public void accept() {
    if (state == State.OFFERED) {
      state = State.SYN_RECEIVED;
      sendSyn();
    }
  }

  /** How many bytes {@link #write} would take. */
  public int room() {
    return state == State.CLOSED ? 0 : sender.room();
  }

  /** Takes as much as there is room for. */
  public void write(ByteBuffer data) {
    sender.append(data);
    flush();
  }

  /** Ends our stream after what has been written. The board's stays open. */
  public void closeOutput() {
    sender.close();
    flush();
  }

  public int available() {
    return receiver.buffer().size();
  }

  /** Returns the received bytes, which stay buffered until {@link #consume}. */
  public ByteBuffer peek() {
    return receiver.buffer().copy(0, available());
  }

  public void consume(int count) {
    receiver.buffer().discard(count);
    ackOwed |=
        advertised < ByteRing.CAPACITY / 2
            && receiver.window() >= advertised + TcpSender.MAX_SEGMENT;
    flush();
  }

  /** Whether the board has ended its stream and all of it has been consumed. */
  public boolean isAtEnd() {
    return receiver.isFinished() && available() == 0;
  }

  /** Why the connection broke, or null if it has not. Data received earlier can still be read. */
  public @Nullable String failure() {
    return failure;
  }

  /** Resets the connection, unless it has already ended. */
  public void abort() {
    if (state == State.QUEUED) {
      end("the connection was aborted");
    } else if (state != State.CLOSED) {
      int seq = state == State.OFFERED ? 0 : sender.nextSeq();
      stack.send(
          Tcp.bare(flow, seq, receiver.next(), Tcp.RST | (state == State.SYN_SENT ? 0 : Tcp.ACK)));
      end("the connection was aborted");
    }
  }

  void enqueue() {
    state = State.QUEUED;
    stack.connectQueue().add(flow, this);
  }

  void connect() {
    state = State.SYN_SENT;
    sendSyn();
  }

  /** Bases the timeout of a first SYN on another connection's round-trip time. */
  void expectAnswerIn(long roundTrip) {
    if (synsSent == 1) {
      timeout.measured(roundTrip);
      timer.at(synSentAt + timeout.nanos());
    }
  }

  void synchronize(Tcp syn) {
    receiver.start(syn.seq());
    sender.start(syn.mss(), syn.window());
  }

  void receive(Tcp segment) {
    if (state == State.QUEUED) {
      stack.refuse(segment);
      return;
    }
    lastHeard = scheduler.now();
    if (state == State.SYN_SENT) {
      receiveAnswerToSyn(segment);
    } else if (segment.has(Tcp.RST)) {
      // Some small stacks give a reset the sequence number that precedes their FIN.
      if (receiver.isInWindow(segment.seq()) || receiver.isInWindow(segment.seq() + 1)) {
        end("the board reset the connection");
      }
    } else if (segment.has(Tcp.SYN)) {
      receiveAnotherSyn(segment);
    } else if (state != State.OFFERED && segment.has(Tcp.ACK)) {
      receiveData(segment);
    }
    if (state == State.OPEN) {
      sender.flush();
    }
    listener.run();
    flush();
    if (state == State.OPEN && sender.isFinished() && receiver.isFinished()) {
      stack.remember(Tcp.bare(flow, sender.oldestSeq(), receiver.next(), Tcp.ACK));
      end(null);
    }
  }

  private void receiveAnswerToSyn(Tcp segment) {
    if (!segment.has(Tcp.ACK)) {
      return;
    }
    if (segment.ack() != synSeq + 1) {
      stack.refuse(segment);
    } else if (segment.has(Tcp.RST)) {
      end("the board refused the connection");
    } else if (segment.has(Tcp.SYN)) {
      synchronize(segment);
      open();
      // The ACK is sent alone, because some small stacks reject data in the handshake's last
      // segment.
      send(sender.nextSeq(), 0, ByteBuffer.allocate(0));
      if (synsSent == 1) {
        stack.connectQueue().measured(scheduler.now() - synSentAt);
      }
      stack.connectQueue().remove(flow, this);
    }
  }

  /** Answers a SYN on an open connection with an ACK, which makes a restarted board reset it. */
  private void receiveAnotherSyn(Tcp syn) {
    if (state == State.OPEN) {
      ackOwed = true;
    } else if (syn.seq() + 1 != receiver.next()) {
      end("the board started the connection again");
    } else if (state == State.SYN_RECEIVED) {
      sendSyn();
    }
  }

  private void receiveData(Tcp segment) {
    if (state == State.SYN_RECEIVED) {
      if (segment.ack() != synSeq + 1) {
        stack.refuse(segment);
        return;
      }
      open();
    }
    if (sender.acknowledgesUnsent(segment)) {
      ackOwed = true;
      return;
    }
    sender.acknowledged(segment);
    ackOwed |= segment.length() > 0 || segment.seq() - receiver.next() < 0;
    receiver.take(segment);
  }

  private void open() {
    state = State.OPEN;
    if (synsSent == 1) {
      timeout.measured(scheduler.now() - synSentAt);
    }
    timer.after(KEEP_ALIVE);
  }

  private void flush() {
    if (state == State.OPEN) {
      sender.flush();
      if (ackOwed) {
        send(sender.nextSeq(), 0, ByteBuffer.allocate(0));
      }
    }
  }

  private void send(int seq, int flags, ByteBuffer data) {
    ackOwed = false;
    advertised = receiver.window();
    stack.send(new Tcp(flow, seq, receiver.next(), flags | Tcp.ACK, advertised, 0, data));
  }

  private void sendSyn() {
    int flags = state == State.SYN_SENT ? Tcp.SYN : Tcp.SYN | Tcp.ACK;
    advertised = receiver.window();
    stack.send(
        new Tcp(
            flow,
            synSeq,
            receiver.next(),
            flags,
            advertised,
            TcpSender.MAX_SEGMENT,
            ByteBuffer.allocate(0)));
    synsSent++;
    synSentAt = scheduler.now();
    timer.after(timeout.nanos());
  }

  private void timedOut() {
    long silence = scheduler.now() - lastHeard;
    if (silence >= GIVE_UP_AFTER) {
      end("the board stopped answering");
      listener.run();
    } else if (state == State.SYN_SENT || state == State.SYN_RECEIVED) {
      timeout.backOff();
      sendSyn();
    } else {
      if (state == State.OPEN && silence >= KEEP_ALIVE) {
        send(sender.oldestSeq() - 1, 0, ByteBuffer.allocate(1));
      }
      timer.after(KEEP_ALIVE / 4);
    }
  }

  private void end(@Nullable String cause) {
    state = State.CLOSED;
    failure = cause;
    timer.cancel();
    sender.stop();
    stack.forget(flow);
    stack.connectQueue().remove(flow, this);
  }
}
