package org.frsim.emulation.snapshot;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** What snapshot and recording files share: a header, a checksum and a compressed body. */
enum Container {
  SNAPSHOT("snapshot", "FRSIMSNP"),
  RECORDING("recording", "FRSIMREC");

  // The versions of the format.
  static final int ONE_BOARD = 1;
  static final int SEVERAL_BOARDS = 2;

  static final int MAX_FILE_BYTES = 400 << 20;

  private static final int MAGIC_BYTES = 8;
  private static final int HEADER_BYTES = MAGIC_BYTES + 12;

  /** Writes a body. */
  interface Writing {
    void to(BodyWriter out) throws IOException;
  }

  /** Reads a body. */
  interface Reading<T> {
    T from(int version, BodyReader in) throws IOException;
  }

  private final String noun;
  private final String magic;

  Container(String noun, String magic) {
    this.noun = noun;
    this.magic = magic;
  }

  byte[] encode(int version, Writing body) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(new DeflaterOutputStream(packed, deflater)))) {
      body.to(new BodyWriter(out));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    } finally {
      deflater.end();
    }
    byte[] bytes = packed.toByteArray();
    return ByteBuffer.allocate(HEADER_BYTES + bytes.length)
        .put(magic.getBytes(StandardCharsets.US_ASCII))
        .putInt(version)
        .putInt(bytes.length)
        .putInt(checksum(bytes, 0))
        .put(bytes)
        .array();
  }

  <T> T decode(byte[] file, Reading<T> body) throws DamagedFileException {
    checkHeader(file, file.length);
    if (ByteBuffer.wrap(file).getInt(HEADER_BYTES - 4) != checksum(file, HEADER_BYTES)) {
      throw new DamagedFileException("the " + noun + " is damaged: its checksum is wrong");
    }
    var packed = new ByteArrayInputStream(file, HEADER_BYTES, file.length - HEADER_BYTES);
    try (var in = new DataInputStream(new BufferedInputStream(new InflaterInputStream(packed)))) {
      T result = body.from(ByteBuffer.wrap(file).getInt(MAGIC_BYTES), new BodyReader(in));
      if (in.read() >= 0) {
        throw new IOException("there is data after its end");
      }
      return result;
    } catch (IOException e) {
      String cause = e instanceof EOFException ? "its contents end early" : e.getMessage();
      throw new DamagedFileException("the " + noun + " is damaged: " + cause);
    }
  }

  /** Looks at the header first, so that a huge file of another kind is refused at once. */
  byte[] content(Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new DamagedFileException("not a regular file");
    }
    try (var in = Files.newInputStream(path)) {
      checkHeader(in.readNBytes(HEADER_BYTES), Files.size(path));
    }
    return Files.readAllBytes(path);
  }

  private void checkHeader(byte[] start, long fileLength) throws DamagedFileException {
    String found =
        new String(start, 0, Math.min(start.length, MAGIC_BYTES), StandardCharsets.ISO_8859_1);
    for (Container other : values()) {
      if (other != this && found.equals(other.magic)) {
        throw new DamagedFileException("this is a " + other.noun + ", not a " + noun);
      }
    }
    if (found.isEmpty() || !magic.startsWith(found)) {
      throw new DamagedFileException(
          "not a frsim " + noun + (found.isEmpty() ? ": the file is empty" : ""));
    }
    if (start.length < HEADER_BYTES) {
      throw new DamagedFileException("the " + noun + " is truncated inside its header");
    }
    ByteBuffer header = ByteBuffer.wrap(start);
    long version = Integer.toUnsignedLong(header.getInt(MAGIC_BYTES));
    long length = HEADER_BYTES + Integer.toUnsignedLong(header.getInt(MAGIC_BYTES + 4));
    if (version != ONE_BOARD && version != SEVERAL_BOARDS) {
      throw new DamagedFileException(
          "the " + noun + " has format version " + version + "; this frsim reads 1 and 2");
    }
    if (fileLength != length) {
      String problem = fileLength < length ? " is truncated" : " has extra bytes at its end";
      throw new DamagedFileException(
          "the " + noun + problem + ": " + fileLength + " bytes where its header says " + length);
    }
    if (length > MAX_FILE_BYTES) {
      throw new DamagedFileException("the " + noun + " is larger than 400 MiB");
    }
  }

  private static int checksum(byte[] bytes, int from) {
    CRC32 crc = new CRC32();
    crc.update(bytes, from, bytes.length - from);
    return (int) crc.getValue();
  }
}
