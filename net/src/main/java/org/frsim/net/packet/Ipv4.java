package org.frsim.net.packet;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.frsim.net.NetException;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 packet or fragment (RFC 791). Options are skipped.
 *
 * @param offset of a fragment, in bytes
 * @param received the bytes as they arrived, for an ICMP error to quote; null if frsim made it
 */
public record Ipv4(
    int source,
    int destination,
    int protocol,
    int id,
    int offset,
    boolean more,
    ByteBuffer payload,
    @Nullable ByteBuffer received) {
  public static final int ICMP = 1;
  public static final int TCP = 6;
  public static final int UDP = 17;
  public static final int HEADER = 20;
  public static final int MTU = 1500;
  public static final int MAX_PAYLOAD = 0xFFFF - HEADER;
  public static final int BROADCAST = -1;

  private static final int MORE_FRAGMENTS = 0x2000;
  private static final int TIME_TO_LIVE = 64;
  private static final Pattern DOTTED =
      Pattern.compile("(?:(?:0|[1-9][0-9]{0,2})(?:\\.(?!$)|$)){4}");

  /** A packet or fragment to send. */
  public Ipv4(
      int source,
      int destination,
      int protocol,
      int id,
      int offset,
      boolean more,
      ByteBuffer payload) {
    this(source, destination, protocol, id, offset, more, payload, null);
  }

  /** An unfragmented packet to send. */
  public Ipv4(int source, int destination, int protocol, ByteBuffer payload) {
    this(source, destination, protocol, 0, 0, false, payload);
  }

  public static Ipv4 parse(ByteBuffer bytes) throws BadPacket {
    BadPacket.unless(bytes.limit() >= HEADER, "truncated IPv4 packet");
    int header = (bytes.get(0) & 0xF) * 4;
    int length = bytes.getChar(2);
    BadPacket.unless(
        bytes.get(0) >> 4 == 4 && header >= HEADER && length >= header, "malformed IPv4 header");
    BadPacket.unless(length <= bytes.limit(), "truncated IPv4 packet");
    BadPacket.unless(Checksum.of(bytes.slice(0, header)) == 0, "bad IPv4 checksum");
    int fragment = bytes.getChar(6);
    return new Ipv4(
        bytes.getInt(12),
        bytes.getInt(16),
        bytes.get(9) & 0xFF,
        bytes.getChar(4),
        (fragment & 0x1FFF) * 8,
        (fragment & MORE_FRAGMENTS) != 0,
        bytes.slice(header, length - header),
        bytes.slice(0, length));
  }

  public boolean isFragment() {
    return more || offset != 0;
  }

  /** Splits the packet into fragments that fit the MTU, with {@code number} as their ID. */
  public List<Ipv4> fragments(int number) {
    List<Ipv4> pieces = new ArrayList<>(1);
    int at = 0;
    do {
      int size = Math.min(MTU - HEADER, payload.limit() - at);
      boolean last = at + size == payload.limit();
      pieces.add(
          new Ipv4(source, destination, protocol, number, at, !last, payload.slice(at, size)));
      at += size;
    } while (at < payload.limit());
    return pieces;
  }

  public ByteBuffer toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + payload.limit());
    bytes.putShort((short) 0x4500).putShort((short) bytes.capacity()).putShort((short) id);
    bytes.putShort((short) (offset / 8 | (more ? MORE_FRAGMENTS : 0)));
    bytes.put((byte) TIME_TO_LIVE).put((byte) protocol).putShort((short) 0);
    bytes.putInt(source).putInt(destination).put(payload.duplicate()).flip();
    return bytes.putShort(10, Checksum.of(bytes.slice(0, HEADER)));
  }

  /** Reads four decimal numbers with dots between. It never looks a name up. */
  public static int parseAddress(String text) {
    boolean valid = DOTTED.matcher(text).matches();
    int address = 0;
    for (String part : valid ? text.split("\\.", -1) : new String[0]) {
      valid &= Integer.parseInt(part) <= 0xFF;
      address = address << 8 | Integer.parseInt(part);
    }
    if (!valid) {
      throw new NetException("'" + text + "' is not an IPv4 address such as 10.0.2.15");
    }
    return address;
  }

  public static String format(int address) {
    return (address >>> 24)
        + "."
        + (address >> 16 & 0xFF)
        + "."
        + (address >> 8 & 0xFF)
        + "."
        + (address & 0xFF);
  }

  public static InetAddress toInet(int address) {
    try {
      return InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(address).array());
    } catch (UnknownHostException e) {
      throw new AssertionError("four bytes are always an address", e);
    }
  }
}
