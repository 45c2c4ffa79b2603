package org.frsim.net.user;

import java.nio.ByteBuffer;
import java.util.BitSet;
import org.frsim.net.LruMap;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.BadPacket;
import org.frsim.net.packet.Ipv4;
import org.jspecify.annotations.Nullable;

/** Reassembles fragmented IPv4 packets. */
final class Reassembler {
  private static final int MAX_PACKETS = 16;
  private static final long TIMEOUT = 15 * NetScheduler.SECOND;

  private record Key(int source, int destination, int protocol, int id) {}

  private static final class Partial {
    final ByteBuffer bytes = ByteBuffer.allocate(Ipv4.MAX_PAYLOAD);
    final BitSet present = new BitSet();
    long started;
    int length = -1;
    @Nullable ByteBuffer firstFragment;
  }

  private final LruMap<Key, Partial> partials = new LruMap<>(MAX_PACKETS);

  /** Returns the whole packet if this was its last missing fragment, and otherwise null. */
  @Nullable Ipv4 add(Ipv4 piece, long now) throws BadPacket {
    int end = piece.offset() + piece.payload().limit();
    if (end > Ipv4.MAX_PAYLOAD) {
      throw new BadPacket("IPv4 fragment beyond 65,535 bytes");
    }
    Key key = new Key(piece.source(), piece.destination(), piece.protocol(), piece.id());
    Partial partial = partials.get(key);
    if (partial == null || now - partial.started > TIMEOUT) {
      partial = new Partial();
      partial.started = now;
      partials.put(key, partial);
    }
    partial.bytes.put(piece.offset(), piece.payload(), 0, piece.payload().limit());
    partial.present.set(piece.offset(), end);
    if (piece.offset() == 0) {
      partial.firstFragment = piece.received();
    }
    if (!piece.more()) {
      partial.length = end;
    }
    if (partial.length < 0 || partial.present.nextClearBit(0) < partial.length) {
      return null;
    }
    partials.remove(key);
    return new Ipv4(
        key.source,
        key.destination,
        key.protocol,
        key.id,
        0,
        false,
        partial.bytes.slice(0, partial.length),
        partial.firstFragment);
  }
}
