package org.frsim.net.capture;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Reads a capture's bytes, and tracks the offset for error messages. */
final class CaptureInput {
  private final InputStream in;
  private long position;
  private long recordStart;

  CaptureInput(InputStream in) {
    this.in = new BufferedInputStream(in);
  }

  /** Peeks at the next four bytes, big-endian. Bytes past the end of the file read as zero. */
  int peekInt() throws IOException {
    in.mark(4);
    byte[] bytes = Arrays.copyOf(in.readNBytes(4), 4);
    in.reset();
    return ByteBuffer.wrap(bytes).getInt();
  }

  /** Returns false at the end of the file. */
  boolean startRecord() throws IOException {
    recordStart = position;
    in.mark(1);
    boolean more = in.read() >= 0;
    in.reset();
    return more;
  }

  ByteBuffer read(int count, ByteOrder order) throws IOException {
    byte[] bytes = in.readNBytes(count);
    position += bytes.length;
    if (bytes.length < count) {
      throw error("the file is cut short");
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  void requireEthernet(int linkType) throws IOException {
    if (linkType != Pcap.ETHERNET) {
      throw error(
          "the link type is "
              + linkType
              + ", not Ethernet (1); capture on one interface, not on 'any'");
    }
  }

  IOException error(String cause) {
    return new IOException("at byte " + recordStart + ": " + cause);
  }
}
