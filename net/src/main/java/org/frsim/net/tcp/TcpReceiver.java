package org.frsim.net.tcp;

import java.util.BitSet;
import org.frsim.net.packet.Tcp;

/** The receiving half of a connection: it puts segments in order and keeps them until read. */
final class TcpReceiver {
  private final ByteRing buffer = new ByteRing();

  /** Marks the bytes that arrived out of order, by offset from the next expected byte. */
  private BitSet early = new BitSet();

  private int next;
  private boolean finSeen;
  private int finSeq;
  private boolean finished;

  void start(int synSeq) {
    next = synSeq + 1;
  }

  int next() {
    return next;
  }

  int window() {
    return buffer.room();
  }

  boolean isFinished() {
    return finished;
  }

  boolean isInWindow(int seq) {
    return seq - next >= 0 && seq - next <= window();
  }

  void take(Tcp segment) {
    int start = segment.seq() - next;
    if (finished || start > window() || start < -segment.data().limit()) {
      return;
    }
    int from = Math.max(0, start);
    int end = start + segment.data().limit();
    int to = Math.min(end, finSeen ? finSeq - next : window());
    if (to > from) {
      buffer.putBeyond(from, segment.data().slice(from - start, to - from), to - from);
      early.set(from, to);
    }
    if (segment.has(Tcp.FIN) && to == end && early.length() <= end) {
      finSeen = true;
      finSeq = next + end;
    }
    int inOrder = early.nextClearBit(0);
    early = early.get(inOrder, Math.max(inOrder, early.length()));
    buffer.grow(inOrder);
    next += inOrder;
    if (finSeen && next == finSeq) {
      finished = true;
      next++;
    }
  }

  ByteRing buffer() {
    return buffer;
  }
}
