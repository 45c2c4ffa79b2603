package org.frsim.net.capture;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.frsim.net.NetScheduler;

/** The pcap format as we write it: Ethernet frames, stamped in microseconds. */
public final class Pcap {
  static final int MICROSECONDS = 0xA1B2C3D4;
  static final int NANOSECONDS = 0xA1B23C4D;
  static final int ETHERNET = 1;
  static final int FILE_HEADER = 24;
  static final int RECORD_HEADER = 16;
  static final int MAX_PACKET = 262_144;

  private Pcap() {}

  public static byte[] header() {
    ByteBuffer bytes = ByteBuffer.allocate(FILE_HEADER).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(MICROSECONDS).putShort((short) 2).putShort((short) 4).putLong(0);
    return bytes.putInt(MAX_PACKET).putInt(ETHERNET).array();
  }

  public static byte[] record(long nanos, byte[] frame) {
    int kept = Math.min(frame.length, MAX_PACKET);
    ByteBuffer bytes = ByteBuffer.allocate(RECORD_HEADER + kept).order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .putInt((int) (nanos / NetScheduler.SECOND))
        .putInt((int) (nanos % NetScheduler.SECOND / 1000));
    return bytes.putInt(kept).putInt(frame.length).put(frame, 0, kept).array();
  }
}
