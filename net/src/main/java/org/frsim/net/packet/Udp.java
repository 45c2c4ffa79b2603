package org.frsim.net.packet;

import java.nio.ByteBuffer;

/** A UDP datagram (RFC 768). */
public record Udp(Flow flow, ByteBuffer data) {
  public static final int HEADER = 8;

  public static final int MAX_DATA = Ipv4.MAX_PAYLOAD - HEADER;

  public static Udp parse(Ipv4 packet) throws BadPacket {
    ByteBuffer bytes = packet.payload();
    BadPacket.unless(bytes.limit() >= HEADER, "truncated UDP datagram");
    int length = bytes.getChar(4);
    BadPacket.unless(length >= HEADER && length <= bytes.limit(), "bad UDP length");
    Flow flow = Flow.of(packet);
    BadPacket.unless(
        bytes.getShort(6) == 0 || checksum(flow, bytes.slice(0, length)) == 0, "bad UDP checksum");
    return new Udp(flow, bytes.slice(HEADER, length - HEADER));
  }

  public Ipv4 toPacket() {
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + data.limit());
    bytes.putShort((short) flow.sourcePort()).putShort((short) flow.destinationPort());
    bytes.putShort((short) bytes.capacity()).putShort((short) 0).put(data.duplicate()).flip();
    short sum = checksum(flow, bytes);
    bytes.putShort(6, sum == 0 ? -1 : sum);
    return new Ipv4(flow.source(), flow.destination(), Ipv4.UDP, bytes);
  }

  private static short checksum(Flow flow, ByteBuffer bytes) {
    return Checksum.of(flow.source(), flow.destination(), Ipv4.UDP, bytes);
  }
}
