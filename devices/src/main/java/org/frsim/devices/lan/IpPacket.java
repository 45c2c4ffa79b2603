package org.frsim.devices.lan;

import org.jspecify.annotations.Nullable;

/** The parts of an IPv4 or IPv6 packet that the filter looks at. Checksums are not among them. */
final class IpPacket {
  private static final int ICMP = 1;
  private static final int TCP = 6;
  private static final int UDP = 17;
  private static final int IPV6_IN_IPV4 = 41;
  private static final int ICMPV6 = 58;
  private static final int HOP_BY_HOP = 0;
  private static final int ROUTING = 43;
  private static final int FRAGMENT = 44;
  private static final int DESTINATION_OPTIONS = 60;

  private static final int IPV4_HEADER = 20;
  private static final int IPV6_HEADER = 40;
  private static final int EXTENSION_UNIT = 8;
  private static final int TCP_FLAGS_AT = 13;
  private static final int TCP_ACK = 0x10;

  private final byte[] frame;
  private final int start;
  private final boolean version4;
  private int end;
  private int protocol;
  private int payload;
  private boolean fragment;
  private boolean laterFragment;

  private IpPacket(byte[] frame, int start, boolean version4) {
    this.frame = frame;
    this.start = start;
    this.version4 = version4;
    this.end = frame.length;
  }

  /** Null if the IP header is cut short or malformed. */
  static @Nullable IpPacket parse(byte[] frame, int start, boolean version4) {
    IpPacket packet = new IpPacket(frame, start, version4);
    return (version4 ? packet.readIpv4() : packet.readIpv6()) ? packet : null;
  }

  /** The big-endian half-word at an offset, with zeros for bytes past the end. */
  static int half(byte[] frame, int at) {
    return (octet(frame, at) << 8) | octet(frame, at + 1);
  }

  boolean isVersion4() {
    return version4;
  }

  boolean isTcp() {
    return protocol == TCP;
  }

  boolean isUdp() {
    return protocol == UDP;
  }

  boolean isIcmp() {
    return protocol == (version4 ? ICMP : ICMPV6);
  }

  boolean hasPorts() {
    return isTcp() || isUdp();
  }

  int protocol() {
    return protocol;
  }

  boolean isFragment() {
    return fragment;
  }

  boolean isLaterFragment() {
    return laterFragment;
  }

  boolean tunnelsIpv6() {
    return version4 && protocol == IPV6_IN_IPV4 && !laterFragment;
  }

  /** The IPv6 packet inside a tunnel, or null if its header is cut short. */
  @Nullable IpPacket tunnelled() {
    return parse(frame, payload, false);
  }

  /** Whether the packet is long enough for the TCP, UDP or ICMP fields that a record can test. */
  boolean hasTransportHeader() {
    int needed = isTcp() ? TCP_FLAGS_AT + 1 : isUdp() ? 4 : isIcmp() ? 1 : 0;
    return !laterFragment && payload + needed <= end;
  }

  int sourceAt() {
    return start + (version4 ? 12 : 8);
  }

  int destinationAt() {
    return start + (version4 ? 16 : 24);
  }

  int word(int at) {
    return (half(frame, at) << 16) | half(frame, at + 2);
  }

  int sourcePort() {
    return half(frame, payload);
  }

  int destinationPort() {
    return half(frame, payload + 2);
  }

  int icmpType() {
    return octet(frame, payload);
  }

  boolean hasAck() {
    return (octet(frame, payload + TCP_FLAGS_AT) & TCP_ACK) != 0;
  }

  private boolean readIpv4() {
    int first = octet(frame, start);
    int headerLength = 4 * (first & 0xF);
    end = Math.min(end, start + half(frame, start + 2));
    protocol = octet(frame, start + 9);
    payload = start + headerLength;
    int flagsAndOffset = half(frame, start + 6);
    fragment = (flagsAndOffset & 0x3FFF) != 0;
    laterFragment = (flagsAndOffset & 0x1FFF) != 0;
    return first >>> 4 == 4 && headerLength >= IPV4_HEADER && payload <= end;
  }

  private boolean readIpv6() {
    payload = start + IPV6_HEADER;
    end = Math.min(end, payload + half(frame, start + 4));
    protocol = octet(frame, start + 6);
    while (isExtension() && !laterFragment && payload <= end) {
      int units = 1 + octet(frame, payload + 1);
      if (protocol == FRAGMENT) {
        units = 1;
        fragment = true;
        laterFragment = (half(frame, payload + 2) & 0xFFF8) != 0;
      }
      protocol = octet(frame, payload);
      payload += units * EXTENSION_UNIT;
    }
    return octet(frame, start) >>> 4 == 6 && payload <= end;
  }

  private boolean isExtension() {
    return protocol == HOP_BY_HOP
        || protocol == ROUTING
        || protocol == FRAGMENT
        || protocol == DESTINATION_OPTIONS;
  }

  private static int octet(byte[] frame, int at) {
    return at < frame.length ? frame[at] & 0xFF : 0;
  }
}
