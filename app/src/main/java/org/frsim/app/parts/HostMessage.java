package org.frsim.app.parts;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import org.frsim.devices.exif.HostMessages;
import org.frsim.devices.gpio.Pins;
import org.jspecify.annotations.Nullable;

/**
 * A message on the socket of {@code --host-if}: a letter, a 16-bit big-endian length, and that many
 * bytes.
 */
final class HostMessage {
  static final byte PIN = 'P';

  final byte kind;
  final byte[] payload;

  HostMessage(byte kind, byte[] payload) {
    this.kind = kind;
    this.payload = payload;
  }

  /** Null if the stream ends between frames. */
  static @Nullable HostMessage read(DataInputStream in, int pinCount) throws IOException {
    int kind = in.read();
    if (kind < 0) {
      return null;
    }
    if (kind != HostMessages.DATA && kind != HostMessages.REGISTER && kind != PIN) {
      throw new ProtocolException(
          "a frame starts with D, R or P, not 0x" + Integer.toHexString(kind));
    }
    try {
      int length = in.readUnsignedShort();
      if (kind != HostMessages.DATA && length != 2) {
        throw new ProtocolException(
            "a frame of kind " + (char) kind + " has 2 bytes, not " + length);
      }
      byte[] payload = new byte[length];
      in.readFully(payload);
      if (kind == PIN && ((payload[0] & 0xFF) >= pinCount || (payload[1] & 0xFF) > Pins.RELEASED)) {
        throw new ProtocolException(
            "no pin " + (payload[0] & 0xFF) + " with a level " + (payload[1] & 0xFF));
      }
      return new HostMessage((byte) kind, payload);
    } catch (EOFException e) {
      throw new ProtocolException("the stream ended inside a frame");
    }
  }

  byte[] bytes() {
    return ByteBuffer.allocate(3 + payload.length)
        .put(kind)
        .putShort((short) payload.length)
        .put(payload)
        .array();
  }
}
