package org.frsim.images;

/** Intel HEX with segment or linear addresses; several files may be joined. */
final class IntelHexReader {
  private static final int DATA = 4;
  private static final int WINDOW = 0x10000;

  private final RecordLines lines;
  private final Records records;
  private int base;
  private boolean segmented;

  private IntelHexReader(String file, byte[] content) {
    lines = new RecordLines(file, content);
    records = new Records(file);
  }

  static Image read(String file, byte[] content) {
    return new IntelHexReader(file, content).read();
  }

  private Image read() {
    boolean ended = false;
    while (lines.next()) {
      if (!lines.startsWith(':', 0)) {
        throw lines.error("not an Intel HEX record, which starts with ':'");
      }
      byte[] record = lines.record(1, 5, 0);
      int type = record[3] & 0xff;
      switch (type) {
        case 0 -> addData(record);
        case 1 -> setBase(value(record, 0), false);
        case 2 -> setBase(value(record, 2) << 4, true);
        case 3 -> {
          int segmentAndOffset = value(record, 4);
          records.offerEntry((segmentAndOffset >>> 16 << 4) + (segmentAndOffset & 0xffff));
        }
        case 4 -> setBase(value(record, 2) << 16, false);
        case 5 -> records.offerEntry(value(record, 4));
        default -> throw lines.error("unknown record type " + ErrorText.octet(type));
      }
      ended = type == 1;
    }
    if (!ended) {
      throw lines.error("the file is cut short (truncated): it has no end record (:00000001FF)");
    }
    return records.toImage(Format.INTEL_HEX);
  }

  /** Under a segment base the offset wraps at 64 KiB; under a linear one it carries. */
  private void addData(byte[] record) {
    int length = record[0] & 0xff;
    int offset = RecordLines.bigEndian(record, 1, 2);
    int beforeWrap = segmented ? Math.min(length, WINDOW - offset) : length;
    records.add(lines.number(), base + offset, record, DATA, beforeWrap);
    records.add(lines.number(), base, record, DATA + beforeWrap, length - beforeWrap);
  }

  private void setBase(int address, boolean isSegment) {
    base = address;
    segmented = isSegment;
  }

  private int value(byte[] record, int length) {
    if (record[0] != length) {
      throw lines.error("a record of type " + record[3] + " must have " + length + " data bytes");
    }
    return RecordLines.bigEndian(record, DATA, length);
  }
}
