package org.frsim.net.packet;

import java.nio.ByteBuffer;

/**
 * A TCP segment (RFC 9293). Of the options, only the maximum segment size is kept.
 *
 * @param mss that option, or 0 if there is none
 */
public record Tcp(Flow flow, int seq, int ack, int flags, int window, int mss, ByteBuffer data) {
  public static final int FIN = 1;
  public static final int SYN = 2;
  public static final int RST = 4;
  public static final int PSH = 8;
  public static final int ACK = 16;

  private static final int HEADER = 20;
  private static final int END_OF_OPTIONS = 0;
  private static final int NO_OPERATION = 1;
  private static final int MSS_OPTION = 0x0204;

  /** A segment with no data, option or window. */
  public static Tcp bare(Flow flow, int seq, int ack, int flags) {
    return new Tcp(flow, seq, ack, flags, 0, 0, ByteBuffer.allocate(0));
  }

  public static Tcp parse(Ipv4 packet) throws BadPacket {
    ByteBuffer bytes = packet.payload();
    BadPacket.unless(bytes.limit() >= HEADER, "truncated TCP segment");
    int header = (bytes.get(12) >> 4 & 0xF) * 4;
    BadPacket.unless(header >= HEADER && header <= bytes.limit(), "bad TCP header length");
    Flow flow = Flow.of(packet);
    BadPacket.unless(checksum(flow, bytes) == 0, "bad TCP checksum");
    return new Tcp(
        flow,
        bytes.getInt(4),
        bytes.getInt(8),
        bytes.get(13) & 0xFF,
        bytes.getChar(14),
        findMss(bytes, header),
        bytes.slice(header, bytes.limit() - header));
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** The segment's length in sequence numbers. SYN and FIN each count as one. */
  public int length() {
    return data.limit() + Integer.bitCount(flags & (SYN | FIN));
  }

  /** The reset that answers this segment where there is no connection. */
  public Tcp refusal() {
    return has(ACK)
        ? bare(flow.reversed(), ack, 0, RST)
        : bare(flow.reversed(), 0, seq + length(), RST | ACK);
  }

  public Ipv4 toPacket() {
    int header = mss == 0 ? HEADER : HEADER + 4;
    ByteBuffer bytes = ByteBuffer.allocate(header + data.limit());
    bytes.putShort((short) flow.sourcePort()).putShort((short) flow.destinationPort());
    bytes.putInt(seq).putInt(ack).put((byte) ((header / 4) << 4)).put((byte) flags);
    bytes.putShort((short) window).putInt(0);
    if (mss != 0) {
      bytes.putShort((short) MSS_OPTION).putShort((short) mss);
    }
    bytes.put(data.duplicate()).flip();
    bytes.putShort(16, checksum(flow, bytes));
    return new Ipv4(flow.source(), flow.destination(), Ipv4.TCP, bytes);
  }

  private static int findMss(ByteBuffer bytes, int header) throws BadPacket {
    int mss = 0;
    int at = HEADER;
    while (at < header && bytes.get(at) != END_OF_OPTIONS) {
      int size = 1;
      if (bytes.get(at) != NO_OPERATION) {
        size = at + 1 < header ? bytes.get(at + 1) & 0xFF : 0;
        BadPacket.unless(size >= 2 && at + size <= header, "malformed TCP option");
        mss = bytes.getChar(at) == MSS_OPTION ? bytes.getChar(at + 2) : mss;
      }
      at += size;
    }
    return mss;
  }

  private static short checksum(Flow flow, ByteBuffer bytes) {
    return Checksum.of(flow.source(), flow.destination(), Ipv4.TCP, bytes);
  }
}
