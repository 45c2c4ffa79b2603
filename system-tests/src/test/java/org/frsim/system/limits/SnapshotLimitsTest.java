package org.frsim.system.limits;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.system.limits.Limits.limit;
import static org.frsim.system.limits.Limits.refusal;
import static org.frsim.system.limits.Limits.sparse;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files in the format of docs/snapshots.md. */
class SnapshotLimitsTest {
  private static final String SNAPSHOT = "FRSIMSNP";
  private static final int HEADER_BYTES = 20;
  private static final int TYPE_BYTES = 2;

  private interface Body {
    void write(DataOutputStream out) throws IOException;
  }

  @TempDir Path directory;

  @Test
  void sizeOfTheFile() throws IOException {
    int size = limit("A snapshot or recording file") + 1;
    Path file = Files.write(directory.resolve("big"), header(SNAPSHOT, size - HEADER_BYTES, 0));
    assertThat(refusal("run", "--restore", sparse(file, size))).contains("larger than");
  }

  @Test
  void countsAndLengths() throws IOException {
    int values = limit("Values in a snapshot's table");
    assertThat(restoring(out -> out.writeInt(values + 1))).contains("limit is " + values);

    int name = limit("Bytes in the name of such");
    assertThat(restoring(out -> writeInts(out, 1, name + 1))).contains("limit is " + name);

    int value = limit("One value in a snapshot");
    assertThat(
            restoring(
                out -> {
                  out.writeInt(1);
                  startValue(out, 0, value + 1);
                }))
        .contains("limit is " + value);

    int inputs = limit("Inputs in a recording");
    assertThat(
            refusal("run", "--replay", file("FRSIMREC", out -> writeInts(out, 0, 0, inputs + 1))))
        .contains("limit is " + inputs);
  }

  @Test
  void aSmallFileThatExpandsPastTheHeap() throws IOException {
    byte[] zeros = new byte[1 << 20];
    int count = 80;
    Path file =
        file(
            SNAPSHOT,
            out -> {
              out.writeInt(count);
              for (int i = 0; i < count; i++) {
                startValue(out, i, zeros.length);
                out.write(zeros);
              }
            });
    assertThat(Limits.tightlyCapped("run", "--restore", file).run().check(2).err())
        .contains("expands to more than");
  }

  private static void startValue(DataOutputStream out, int name, int length) throws IOException {
    out.writeInt(1);
    out.writeByte(name);
    out.writeByte(TYPE_BYTES);
    out.writeInt(length);
  }

  private static void writeInts(DataOutputStream out, int... numbers) throws IOException {
    for (int number : numbers) {
      out.writeInt(number);
    }
  }

  private String restoring(Body body) throws IOException {
    return refusal("run", "--restore", file(SNAPSHOT, body));
  }

  private Path file(String magic, Body body) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(new DeflaterOutputStream(packed))) {
      body.write(out);
    }
    CRC32 checksum = new CRC32();
    checksum.update(packed.toByteArray());
    Path file = directory.resolve("file");
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(header(magic, packed.size(), (int) checksum.getValue()));
      packed.writeTo(out);
    }
    return file;
  }

  private static byte[] header(String magic, int length, int checksum) {
    return ByteBuffer.allocate(HEADER_BYTES)
        .put(magic.getBytes(US_ASCII))
        .putInt(1)
        .putInt(length)
        .putInt(checksum)
        .array();
  }
}
