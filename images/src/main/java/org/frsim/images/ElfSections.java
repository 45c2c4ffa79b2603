package org.frsim.images;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;

/** The contents of sections that are not loaded, which objcopy may have compressed. */
final class ElfSections {
  private static final int COMPRESSION_HEADER_SIZE = 12;
  private static final int ZLIB = 1;
  private static final int MAX_BYTES = 32 << 20;

  private ElfSections() {}

  static byte[] contents(ElfFile elf, String name) {
    String place = elf.file() + ", section " + name;
    for (ElfFile.Header section : elf.headers()) {
      if (section.hasBytes() && elf.nameOf(section).equals(name)) {
        if (!elf.holds(section)) {
          throw new ImageException(place, "it runs past the end of the file");
        }
        checkSize(place, section.size());
        byte[] bytes =
            Arrays.copyOfRange(elf.bytes(), section.offset(), section.offset() + section.size());
        return section.isCompressed() ? inflate(place, bytes) : bytes;
      }
    }
    return new byte[0];
  }

  private static byte[] inflate(String place, byte[] packed) {
    ByteBuffer header = ByteBuffer.wrap(packed);
    if (packed.length < COMPRESSION_HEADER_SIZE || header.getInt(0) != ZLIB) {
      throw new ImageException(place, "it is compressed with something other than zlib");
    }
    int size = header.getInt(4);
    checkSize(place, size);
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(
                packed, COMPRESSION_HEADER_SIZE, packed.length - COMPRESSION_HEADER_SIZE))) {
      return in.readNBytes(size);
    } catch (IOException e) {
      throw new ImageException(place, "its compressed data is damaged");
    }
  }

  private static void checkSize(String place, int size) {
    if (size < 0 || size > MAX_BYTES) {
      throw new ImageException(
          place, "it is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
  }
}
