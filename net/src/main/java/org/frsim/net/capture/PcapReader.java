package org.frsim.net.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.frsim.net.NetScheduler;
import org.jspecify.annotations.Nullable;

/** Reads pcap, in either byte order and either precision. */
final class PcapReader implements CaptureReader {
  private static final int FCS_LENGTH_IS_KNOWN = 1 << 26;

  private final CaptureInput in;
  private final ByteOrder order;
  private final int nanosPerUnit;
  private final int fcsLength;

  PcapReader(CaptureInput in, ByteOrder order) throws IOException {
    this.in = in;
    this.order = order;
    ByteBuffer header = in.read(Pcap.FILE_HEADER, order);
    if (header.getChar(4) != 2) {
      throw in.error("pcap version " + (int) header.getChar(4) + " is unknown");
    }
    nanosPerUnit = header.getInt(0) == Pcap.NANOSECONDS ? 1 : 1000;
    int link = header.getInt(20);
    in.requireEthernet(link & 0xFFFF);
    fcsLength = (link & FCS_LENGTH_IS_KNOWN) == 0 ? 0 : 2 * (link >>> 28);
  }

  static boolean isMagic(int word) {
    return word == Pcap.MICROSECONDS || word == Pcap.NANOSECONDS;
  }

  @Override
  public @Nullable CapturedFrame next() throws IOException {
    if (!in.startRecord()) {
      return null;
    }
    ByteBuffer header = in.read(Pcap.RECORD_HEADER, order);
    long kept = Integer.toUnsignedLong(header.getInt(8));
    if (kept > Pcap.MAX_PACKET) {
      throw in.error("a packet claims " + kept + " bytes, and the limit is " + Pcap.MAX_PACKET);
    }
    long nanos =
        Integer.toUnsignedLong(header.getInt(0)) * NetScheduler.SECOND
            + Integer.toUnsignedLong(header.getInt(4)) * nanosPerUnit;
    return CapturedFrame.of(nanos, in.read((int) kept, order), header.getInt(12), fcsLength);
  }
}
