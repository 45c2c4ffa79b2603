package org.frsim.emulation.snapshot;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import org.frsim.core.bus.Bus;
import org.frsim.core.state.Pages;
import org.frsim.core.state.State;

/**
 * Reads the items of a file's body, and counts their size, so that no file can exhaust the memory.
 */
final class BodyReader {
  static final int MAX_NAME_BYTES = 1024;
  static final int MAX_ITEM_BYTES = 128 << 20;
  static final int MAX_VALUES = 200_000;

  private static final int MAX_PAGES = Bus.MAX_MEMORY_BYTES / (4 * Pages.WORDS);
  private static final int OVERHEAD_BYTES = 32;

  private final DataInputStream in;
  private final long allowed = Math.min(640L << 20, Runtime.getRuntime().maxMemory() / 2);
  private long taken;

  BodyReader(DataInputStream in) {
    this.in = in;
  }

  int count(String what, int max) throws IOException {
    int count = in.readInt();
    if (count < 0 || count > max) {
      throw new IOException(
          Integer.toUnsignedString(count) + " " + what + ", where the limit is " + max);
    }
    return count;
  }

  long number() throws IOException {
    return in.readLong();
  }

  byte[] bytes(int max) throws IOException {
    int length = count("bytes in one item", max);
    take(length == 0 ? 0 : OVERHEAD_BYTES + length);
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return bytes;
  }

  String name() throws IOException {
    take(OVERHEAD_BYTES);
    return new String(bytes(MAX_NAME_BYTES), StandardCharsets.UTF_8);
  }

  State table() throws IOException {
    Map<String, Object> values = new LinkedHashMap<>();
    for (int left = count("values", MAX_VALUES); left > 0; left--) {
      if (values.put(name(), value()) != null) {
        throw new IOException("two values have the same name");
      }
    }
    return new State(values);
  }

  private Object value() throws IOException {
    int type = in.readUnsignedByte();
    return switch (type) {
      case BodyWriter.NUMBER -> number();
      case BodyWriter.BYTES -> bytes(MAX_ITEM_BYTES);
      case BodyWriter.WORDS -> words(MAX_ITEM_BYTES);
      case BodyWriter.PAGES -> pages();
      default -> throw new IOException("a value has the unknown type " + type);
    };
  }

  private Pages pages() throws IOException {
    int[][] pages = new int[count("pages in one memory", MAX_PAGES)][];
    take(8L * pages.length);
    for (int i = 0; i < pages.length; i++) {
      int[] page = words(4 * Pages.WORDS);
      if (page.length > 0) {
        pages[i] = page;
      }
    }
    return new Pages(pages);
  }

  private int[] words(int maxBytes) throws IOException {
    byte[] bytes = bytes(maxBytes);
    if (bytes.length % 4 != 0) {
      throw new IOException("a list of words ends inside a word");
    }
    int[] words = new int[bytes.length / 4];
    ByteBuffer.wrap(bytes).asIntBuffer().get(words);
    return words;
  }

  private void take(long bytes) throws IOException {
    taken += bytes;
    if (taken > allowed) {
      throw new IOException("it expands to more than " + (allowed >> 20) + " MiB");
    }
  }
}
