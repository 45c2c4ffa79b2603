package org.frsim.images;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** Writes bytes at an address as Motorola S-records or as Intel HEX. */
public final class HexRecordWriter {
  private static final int BYTES_PER_RECORD = 16;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final StringBuilder text = new StringBuilder();

  private HexRecordWriter() {}

  /** An empty S0 header, S3 records, and an S7 record with the entry address 0. */
  public static byte[] sRecords(int address, byte[] data) {
    HexRecordWriter out = new HexRecordWriter();
    out.sRecord('0', new byte[2]);
    for (int done = 0; done < data.length; done += BYTES_PER_RECORD) {
      int count = Math.min(BYTES_PER_RECORD, data.length - done);
      out.sRecord(
          '3',
          ByteBuffer.allocate(4 + count).putInt(address + done).put(data, done, count).array());
    }
    out.sRecord('7', new byte[4]);
    return out.bytes();
  }

  /** Data records, with an extended linear address record for each 64 KiB. */
  public static byte[] intelHex(int address, byte[] data) {
    HexRecordWriter out = new HexRecordWriter();
    for (int done = 0; done < data.length; ) {
      int at = address + done;
      int offset = at & 0xFFFF;
      if (done == 0 || offset == 0) {
        out.intelRecord(4, 0, ByteBuffer.allocate(2).putShort((short) (at >>> 16)).array());
      }
      int count = Math.min(Math.min(BYTES_PER_RECORD, data.length - done), 0x10000 - offset);
      out.intelRecord(0, offset, Arrays.copyOfRange(data, done, done + count));
      done += count;
    }
    out.intelRecord(1, 0, new byte[0]);
    return out.bytes();
  }

  private void sRecord(char type, byte[] body) {
    byte[] fields =
        ByteBuffer.allocate(1 + body.length).put((byte) (body.length + 1)).put(body).array();
    line("S" + type, fields, ~sum(fields));
  }

  private void intelRecord(int type, int offset, byte[] body) {
    byte[] fields =
        ByteBuffer.allocate(4 + body.length)
            .put((byte) body.length)
            .putShort((short) offset)
            .put((byte) type)
            .put(body)
            .array();
    line(":", fields, -sum(fields));
  }

  private void line(String start, byte[] fields, int checksum) {
    text.append(start)
        .append(HEX.formatHex(fields))
        .append(HEX.toHexDigits((byte) checksum))
        .append("\r\n");
  }

  private byte[] bytes() {
    return text.toString().getBytes(StandardCharsets.US_ASCII);
  }

  private static int sum(byte[] bytes) {
    int sum = 0;
    for (byte each : bytes) {
      sum += each;
    }
    return sum;
  }
}
