package org.frsim.net;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** The sizes and header of an Ethernet frame. Frames here have neither preamble nor FCS. */
public final class Ethernet {
  public static final int HEADER = 14;
  public static final int MIN_FRAME = 60;

  /** More than the standard's 1,514 bytes, so that tests can send a MAC an oversized frame. */
  public static final int MAX_FRAME = 2048;

  public static final int IPV4 = 0x0800;
  public static final int ARP = 0x0806;
  public static final long BROADCAST = 0xFFFF_FFFF_FFFFL;

  private static final int PREAMBLE_FCS_AND_GAP = 8 + 4 + 12;
  private static final int NANOS_PER_BYTE = 80;

  private Ethernet() {}

  public static long destination(byte[] frame) {
    return getAddress(ByteBuffer.wrap(frame), 0);
  }

  public static long source(byte[] frame) {
    return getAddress(ByteBuffer.wrap(frame), 6);
  }

  public static int type(byte[] frame) {
    return ByteBuffer.wrap(frame).getChar(12);
  }

  public static ByteBuffer payload(byte[] frame) {
    return ByteBuffer.wrap(frame).slice(HEADER, frame.length - HEADER);
  }

  public static long getAddress(ByteBuffer bytes, int at) {
    return (long) bytes.getChar(at) << 32 | Integer.toUnsignedLong(bytes.getInt(at + 2));
  }

  public static void putAddress(ByteBuffer bytes, long address) {
    bytes.putShort((short) (address >> 32)).putInt((int) address);
  }

  /** Whether the address is a multicast or broadcast address. */
  public static boolean isGroup(long address) {
    return (address >> 40 & 1) != 0;
  }

  public static String format(long address) {
    return HexFormat.ofDelimiter(":")
        .formatHex(ByteBuffer.allocate(8).putLong(address).array(), 2, 8);
  }

  public static byte[] frame(long destination, long source, int type, ByteBuffer payload) {
    ByteBuffer frame = ByteBuffer.allocate(Math.max(MIN_FRAME, HEADER + payload.remaining()));
    putAddress(frame, destination);
    putAddress(frame, source);
    return frame.putShort((short) type).put(payload.duplicate()).array();
  }

  /** Pads a frame to the minimum length. Hosts deliver frames without their padding. */
  public static byte[] padded(byte[] frame) {
    return frame.length < MIN_FRAME ? Arrays.copyOf(frame, MIN_FRAME) : frame;
  }

  /** Removes the padding after the IPv4 packet in a minimum-length frame. */
  public static byte[] unpadded(byte[] frame) {
    if (frame.length != MIN_FRAME || type(frame) != IPV4) {
      return frame;
    }
    int totalLength = payload(frame).getChar(2);
    return Arrays.copyOf(frame, Math.min(MIN_FRAME, HEADER + totalLength));
  }

  /** The time that a frame occupies a 100 Mbit/s wire, including its preamble and the gap. */
  public static long wireNanos(int length) {
    return (long) (Math.max(length, MIN_FRAME) + PREAMBLE_FCS_AND_GAP) * NANOS_PER_BYTE;
  }

  /** Whether the length is valid for a frame. An invalid one is counted as a drop. */
  public static boolean admits(int length, NetLog log) {
    if (length < HEADER) {
      log.dropped("shorter than an Ethernet header");
    } else if (length > MAX_FRAME) {
      log.dropped("longer than " + MAX_FRAME + " bytes");
    }
    return length >= HEADER && length <= MAX_FRAME;
  }
}
