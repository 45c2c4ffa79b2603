package org.frsim.debug.gdb;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Frames packets, checks and acknowledges them. Text is Latin-1, so that it can carry any byte. */
final class PacketLink {
  /** The longest packet that a client may send. */
  static final int MAX_PACKET_BYTES = 0x10000;

  /** Returned in place of a packet for Ctrl-C. No real packet can contain this character. */
  static final String BREAK = "\uFFFF";

  /** Returned in place of a packet that was too long. */
  static final String OVERSIZED = "\uFFFE";

  private static final int CTRL_C = 3;
  private static final String WEB_REQUEST = "POST /";

  private final InputStream in;
  private final OutputStream out;
  private final StringBuilder greeting = new StringBuilder();
  private volatile boolean acknowledging = true;
  private byte[] lastSent = {};

  PacketLink(InputStream in, OutputStream out) {
    this.in = new BufferedInputStream(in);
    this.out = out;
  }

  void stopAcknowledging() {
    acknowledging = false;
  }

  /** The next packet with a valid checksum, unescaped, or null at the end of the stream. */
  @Nullable String receive() throws IOException {
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (isWebRequest(next)) {
        break;
      }
      String packet = next == '$' ? readPacket() : next == CTRL_C ? BREAK : null;
      if (packet != null) {
        return packet;
      } else if (next == '-' && acknowledging) {
        resend();
      }
    }
    return null;
  }

  /** The text must hold none of {@code $ # * }} unescaped. */
  synchronized void send(String text) throws IOException {
    String frame = "$" + text + "#" + HexFormat.of().toHexDigits((byte) text.chars().sum());
    lastSent = frame.getBytes(StandardCharsets.ISO_8859_1);
    resend();
  }

  /** Detects an HTTP POST, with which any web page could otherwise send packets to this port. */
  private boolean isWebRequest(int next) {
    if (greeting.length() < WEB_REQUEST.length()) {
      greeting.append((char) next);
    }
    return WEB_REQUEST.contentEquals(greeting);
  }

  private synchronized void resend() throws IOException {
    out.write(lastSent);
    out.flush();
  }

  private synchronized void acknowledge(boolean valid) throws IOException {
    if (acknowledging) {
      out.write(valid ? '+' : '-');
      out.flush();
    }
  }

  private @Nullable String readPacket() throws IOException {
    StringBuilder text = new StringBuilder();
    int sum = 0;
    boolean escaped = false;
    for (int next = in.read(); next != '#'; next = in.read()) {
      if (next < 0) {
        return null;
      }
      // A '$' starts a new packet and discards an unfinished one.
      sum = next == '$' ? 0 : sum + next;
      if (next == '$') {
        text.setLength(0);
      } else if ((escaped || next != '}') && text.length() <= MAX_PACKET_BYTES) {
        text.append((char) (escaped ? next ^ 0x20 : next));
      }
      escaped = !escaped && next == '}';
    }
    int high = Character.digit(in.read(), 16);
    int low = Character.digit(in.read(), 16);
    boolean valid = high >= 0 && low >= 0 && (high << 4 | low) == (sum & 0xFF);
    acknowledge(valid);
    return !valid ? null : text.length() > MAX_PACKET_BYTES ? OVERSIZED : text.toString();
  }
}
