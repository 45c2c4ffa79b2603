package org.frsim.images;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/** Writes Softune {@code .abs} files for tests, by the layout in docs/images.md. */
final class AbsBuilder {
  static final int UNSIGNED_CHAR = 0x80000002;
  static final int SHORT = 0x80000003;
  static final int INT = 0x80000005;
  static final int CHAR = 0x8000000e;
  private static final int POINT = 0x17;

  private final List<byte[]> records = new ArrayList<>();
  private final List<String> names = new ArrayList<>(List.of(""));

  /**
   * The program in the test resource {@code Src/POINT.C}, with start-up code and a library module.
   * It is linked for the MB91403's ROM, has no reset vector, and exits with status 42.
   */
  static AbsBuilder sample() {
    return sample("MB91403", builder -> {});
  }

  /** The extra records go at the end of the C module's debug records. */
  static AbsBuilder sample(String chip, Consumer<AbsBuilder> extra) {
    AbsBuilder abs = new AbsBuilder();
    abs.add(0x84, "0000", "00".repeat(36), "01", 0, 0, 0);
    abs.add(0xf0, HexFormat.of().formatHex(("0CpuName=" + chip + "\0").getBytes(US_ASCII)));
    abs.module("start", "C:\\Work\\Point\\src\\start.asm").section("CODE", 0xc0000, 0x16, "00");
    abs.module("point", "C:\\Work\\Point\\src\\point.c")
        .section("CODE", 0xc0016, 0x32, "00")
        .section("DATA", 0x40000, 8, "10")
        .section("INIT", 0x40008, 4, "10")
        .section("_ROM_INIT", 0xc004c, 4, "10");
    abs.module("__STD_LIB_abs", "abs.asm").section("CODE", 0xc0048, 2, "00");
    abs.add(0xa0, 0, 0, 0)
        .add(0xa2, 0, 0x16, "9f8f00042000 9f8c000c0030 971c 8b44 c010 1f0a 9fa0")
        .add(0xa2, 0x16, 0x1a, "1704 1781 0f02 2020 a600 3ff0 2ff4 9f90 0781 a301 9720 9fa0 9fa0")
        .add(0xa2, 0x30, 0x1a, "1781 0f01 c154 d7ef 9f8000040000 1504 0504 9f90 0781 9720 9720")
        .add(0xa0, 1, 3, 0)
        .add(0xa2, 0, 4, "46523700");

    abs.add(0xb0).add(0xb2, 0, 0).add(0xb3).symbol(2, 0x80000000, "__start", "02", 0, 0, 0);
    abs.add(0xb2, 1, POINT).add(0xb3);
    abs.add(0xc3, "00", POINT, 8, "01")
        .symbol(5, SHORT, "x", "00", 0, 2)
        .symbol(5, SHORT, "y", "00", 2, 2)
        .symbol(5, UNSIGNED_CHAR, "flags", "02", 4, 3, "02")
        .add(0xc3, "01")
        .symbol(4, POINT, "point", "00")
        .symbol(1, POINT, "origin", "02", 1, 0, 0)
        .symbol(1, CHAR, "label", "04", 2, 0)
        .add(0xc6, "00", 1, 1, 3, 0)
        .symbol(8, CHAR, "text")
        .add(0xc8)
        .add(0xca, "01");
    abs.symbol(0, INT, "twice", "04", 0, 0, "00")
        .add(0xd0, "00", 1, "00")
        .symbol(7, INT, "n", "06", 8)
        .add(0xd0, "01")
        .add(0xd2, "0001", 0, 0, 1, 0x1a, 0x1a)
        .add(0xd2, "0002", 0, 6, 8)
        .symbol(1, INT, "result", "06", -4)
        .add(0xd2, "01")
        .add(0xd2, "01");
    abs.symbol(0, INT, "main", "02", 0, 0x1a, 0, "00")
        .add(0xd0, "00", 0, "00")
        .add(0xd0, "01")
        .add(0xd2, "0001", 0, 0x1a, 1, 0x32, 0x18)
        .add(0xd2, "0002", 0, 0x1e, 0xe)
        .add(0xd2, "01")
        .add(0xd2, "01");
    abs.lines(8, 0, 9, 6, 10, 0xc, 11, 0xe, 14, 0x1a, 15, 0x1e, 16, 0x2a, 17, 0x2c);
    extra.accept(abs);
    return abs;
  }

  /** A field is a number of four bytes, or a string of hexadecimal digits. */
  AbsBuilder add(int type, Object... fields) {
    records.add(ByteBuffer.allocate(1).put((byte) type).array());
    return append(fields);
  }

  AbsBuilder symbol(int kind, int type, String name, Object... rest) {
    return add(0xb4, "0" + kind, type, offsetOf(name)).append(rest);
  }

  /** Puts a record among those that are loaded. */
  AbsBuilder insertAfterHeader(int type) {
    records.add(1, new byte[] {(byte) type, 1, 2, 3});
    return this;
  }

  /** Every table of names gets the same content, which is simpler and means the same. */
  byte[] build() {
    byte[] table = (String.join("\0", names) + "\0").getBytes(US_ASCII);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(withChecksum(HexFormat.of().parseHex("8100103033303130350302030700ff")));
    file.writeBytes(record(0x82, table));
    for (byte[] record : records) {
      int type = record[0] & 0xff;
      file.writeBytes(
          record(type, type == 0xb3 ? table : Arrays.copyOfRange(record, 1, record.length)));
    }
    file.writeBytes(record(0xff, new byte[0]));
    return file.toByteArray();
  }

  private AbsBuilder module(String name, String source) {
    return add(0x90, "00".repeat(13), offsetOf(name), 0, "00".repeat(21), 1, offsetOf(source));
  }

  private AbsBuilder section(String name, int address, int size, String kind) {
    return add(0x92, "00", address, "00", size, 2, kind, "00", offsetOf(name));
  }

  /** Takes pairs of a line and its offset in section 0. */
  private void lines(int... pairs) {
    add(0xd8, pairs.length / 2, 0, pairs.length / 2);
    for (int i = 0; i < pairs.length; i += 2) {
      append(pairs[i], 0, pairs[i + 1], "00", i / 2);
    }
  }

  private AbsBuilder append(Object... fields) {
    ByteArrayOutputStream record = new ByteArrayOutputStream();
    record.writeBytes(records.remove(records.size() - 1));
    for (Object field : fields) {
      String digits =
          field instanceof Integer number
              ? HexFormat.of().toHexDigits(number.intValue())
              : field.toString();
      record.writeBytes(HexFormat.of().parseHex(digits.replace(" ", "")));
    }
    records.add(record.toByteArray());
    return this;
  }

  private int offsetOf(String name) {
    if (!names.contains(name)) {
      names.add(name);
    }
    return names.subList(0, names.indexOf(name)).stream()
        .mapToInt(earlier -> earlier.length() + 1)
        .sum();
  }

  private static byte[] record(int type, byte[] body) {
    return withChecksum(
        ByteBuffer.allocate(body.length + 5)
            .put((byte) type)
            .putInt(body.length + 6)
            .put(body)
            .array());
  }

  private static byte[] withChecksum(byte[] bytes) {
    byte[] whole = Arrays.copyOf(bytes, bytes.length + 1);
    int sum = 0;
    for (byte each : bytes) {
      sum += each;
    }
    whole[bytes.length] = (byte) ~sum;
    return whole;
  }
}
