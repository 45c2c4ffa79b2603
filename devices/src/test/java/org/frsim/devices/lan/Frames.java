package org.frsim.devices.lan;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** Builds test frames. Checksums are left 0, as the MAC reads none. */
final class Frames {
  static final String BOARD = "02:00:00:91:40:03";
  static final String PEER = "52:55:0a:00:02:02";
  static final int ICMP = 1;
  static final int TCP = 6;
  static final int UDP = 17;
  static final int SYN = 0x02;
  static final int ACK = 0x10;

  private Frames() {}

  static byte[] address(String text) {
    return HexFormat.ofDelimiter(":").parseHex(text);
  }

  /** A frame of an experimental EtherType, whose bytes count up. */
  static byte[] to(String destination, int length) {
    byte[] frame = new byte[Math.max(length, 14)];
    for (int i = 0; i < frame.length; i++) {
      frame[i] = (byte) (i + length);
    }
    ByteBuffer.wrap(frame).put(address(destination)).put(address(PEER)).putShort((short) 0x88B5);
    return Arrays.copyOf(frame, length);
  }

  static byte[] ofLength(int length) {
    return to(BOARD, length);
  }

  static byte[] ethernet(int type, byte[] payload) {
    ByteBuffer frame = ByteBuffer.allocate(Math.max(60, 14 + payload.length));
    return frame.put(address(BOARD)).put(address(PEER)).putShort((short) type).put(payload).array();
  }

  static byte[] ipv4(String source, String destination, int protocol, byte[] payload) {
    ByteBuffer packet = ByteBuffer.allocate(20 + payload.length);
    packet.putShort((short) 0x4500).putShort((short) packet.capacity()).putInt(0);
    packet.put((byte) 64).put((byte) protocol).putShort((short) 0);
    return packet.put(ip(source)).put(ip(destination)).put(payload).array();
  }

  static byte[] ipv6(String source, String destination, int next, byte[] payload) {
    ByteBuffer packet = ByteBuffer.allocate(40 + payload.length);
    packet.putInt(0x60000000).putShort((short) payload.length).put((byte) next).put((byte) 64);
    return packet.put(ip(source)).put(ip(destination)).put(payload).array();
  }

  /** A TCP header, whose first bytes also do for UDP. */
  static byte[] ports(int source, int destination, int flags) {
    ByteBuffer header = ByteBuffer.allocate(20).putShort((short) source);
    return header.putShort((short) destination).put(12, (byte) 0x50).put(13, (byte) flags).array();
  }

  static byte[] tcp(String destination, int port) {
    return ethernet(0x0800, ipv4("192.168.1.9", destination, TCP, ports(40000, port, SYN)));
  }

  static byte[] join(String hex, byte[] rest) {
    byte[] first = HexFormat.of().parseHex(hex);
    return ByteBuffer.allocate(first.length + rest.length).put(first).put(rest).array();
  }

  static byte[] ip(String literal) {
    try {
      return InetAddress.getAllByName(literal)[0].getAddress();
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(literal, e);
    }
  }

  static int ipWord(String literal, int word) {
    return ByteBuffer.wrap(ip(literal)).getInt(4 * word);
  }
}
