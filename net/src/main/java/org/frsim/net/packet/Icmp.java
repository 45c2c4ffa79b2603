package org.frsim.net.packet;

import java.nio.ByteBuffer;

/**
 * An ICMP message (RFC 792).
 *
 * @param word the header's second word; for an echo, the identifier and sequence number
 */
public record Icmp(int type, int code, int word, ByteBuffer data) {
  public static final int ECHO_REPLY = 0;
  public static final int UNREACHABLE = 3;
  public static final int ECHO_REQUEST = 8;
  public static final int PORT_UNREACHABLE = 3;
  public static final int PROHIBITED = 13;

  private static final int HEADER = 8;

  public static Icmp parse(Ipv4 packet) throws BadPacket {
    ByteBuffer bytes = packet.payload();
    BadPacket.unless(bytes.limit() >= HEADER, "truncated ICMP message");
    BadPacket.unless(Checksum.of(bytes) == 0, "bad ICMP checksum");
    ByteBuffer data = bytes.slice(HEADER, bytes.limit() - HEADER);
    return new Icmp(bytes.get(0) & 0xFF, bytes.get(1) & 0xFF, bytes.getInt(4), data);
  }

  /** Quotes the packet byte for byte, up to the length that RFC 1812 allows. */
  public static Icmp unreachable(int code, Ipv4 packet) {
    ByteBuffer received = packet.received();
    ByteBuffer quoted = received != null ? received.duplicate() : packet.toBytes();
    quoted.limit(Math.min(quoted.limit(), 576 - Ipv4.HEADER - HEADER));
    return new Icmp(UNREACHABLE, code, 0, quoted);
  }

  public Ipv4 toPacket(int source, int destination) {
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + data.limit());
    bytes.put((byte) type).put((byte) code).putShort((short) 0).putInt(word);
    bytes.put(data.duplicate()).flip();
    return new Ipv4(source, destination, Ipv4.ICMP, bytes.putShort(2, Checksum.of(bytes)));
  }
}
