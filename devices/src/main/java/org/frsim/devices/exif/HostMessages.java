package org.frsim.devices.exif;

import java.nio.ByteBuffer;

/**
 * The messages on the ports {@code exif.write}, {@code exif.read} and {@code exif.out}. Each starts
 * with a byte that says what it concerns: {@link #DATA} or {@link #REGISTER}.
 */
public final class HostMessages {
  public static final byte DATA = 'D';
  public static final byte REGISTER = 'R';

  /** The most data in one message. */
  public static final int MAX_DATA = 0xFFFF;

  private HostMessages() {}

  /** For {@code exif.write}, or from {@code exif.out}. */
  public static byte[] data(byte[] data) {
    return ByteBuffer.allocate(1 + data.length).put(DATA).put(data).array();
  }

  /** For {@code exif.write}, or from {@code exif.out}. */
  public static byte[] register(int value) {
    return ByteBuffer.allocate(3).put(REGISTER).putShort((short) value).array();
  }

  /** For {@code exif.read}: the host is to read this many more bytes, or register values. */
  public static byte[] request(byte kind, int count) {
    return ByteBuffer.allocate(5).put(kind).putInt(count).array();
  }

  static int registerValue(byte[] message) {
    return ByteBuffer.wrap(message).getChar(1);
  }
}
