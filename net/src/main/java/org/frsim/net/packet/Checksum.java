package org.frsim.net.packet;

import java.nio.ByteBuffer;

/** The Internet checksum (RFC 1071). Over data that holds its own checksum, it is 0. */
final class Checksum {
  private Checksum() {}

  static short of(ByteBuffer data) {
    return finish(0, data);
  }

  /** The checksum of a UDP or TCP payload, including the pseudo-header. */
  static short of(int source, int destination, int protocol, ByteBuffer data) {
    long addresses = Integer.toUnsignedLong(source) + Integer.toUnsignedLong(destination);
    return finish(addresses + protocol + data.limit(), data);
  }

  private static short finish(long start, ByteBuffer data) {
    long sum = start;
    int at = 0;
    for (; at + 1 < data.limit(); at += 2) {
      sum += data.getChar(at);
    }
    if (at < data.limit()) {
      sum += (data.get(at) & 0xFF) << 8;
    }
    while (sum > 0xFFFF) {
      sum = (sum & 0xFFFF) + (sum >> 16);
    }
    return (short) ~sum;
  }
}
