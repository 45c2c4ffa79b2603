package org.frsim.images;

/** Motorola S-records, as Softune and objcopy write them; several files may be joined. */
final class SRecordReader {
  /** The width of the address field by record type; 0 for a type that does not exist. */
  private static final int[] ADDRESS_BYTES = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2, 0, 0, 0, 0, 0, 0};

  private SRecordReader() {}

  static Image read(String file, byte[] content) {
    RecordLines lines = new RecordLines(file, content);
    Records records = new Records(file);
    int dataRecords = 0;
    boolean ended = false;
    while (lines.next()) {
      if (!lines.startsWith('S', 1) || ADDRESS_BYTES[lines.digit(1)] == 0) {
        throw lines.error("not an S-record, which starts with S0 to S3 or S5 to S9");
      }
      int type = lines.digit(1);
      int width = ADDRESS_BYTES[type];
      byte[] record = lines.record(2, 1, 0xff);
      if (record.length < width + 2) {
        throw lines.error("the record is too short for the address of an S" + type);
      }
      int address = RecordLines.bigEndian(record, 1, width);
      switch (type) {
        case 0 -> {
          if (dataRecords > 0 && !ended) {
            throw lines.error(
                "a new file starts here, but the one before is cut short (truncated)");
          }
          dataRecords = 0;
        }
        case 1, 2, 3 -> {
          records.add(lines.number(), address, record, 1 + width, record.length - width - 2);
          dataRecords++;
        }
        case 5, 6 -> {
          if (address != (dataRecords & ((1 << (8 * width)) - 1))) {
            throw lines.error(
                "the count says " + address + " data records, but there are " + dataRecords);
          }
        }
        default -> {
          records.offerEntry(address);
          dataRecords = 0;
        }
      }
      // Some tools end with the count alone, which shows just as well that nothing is missing.
      ended = type >= 5;
    }
    if (!ended) {
      throw lines.error("the file is cut short (truncated): it has no end record (S7, S8 or S9)");
    }
    return records.toImage(Format.S_RECORD);
  }
}
