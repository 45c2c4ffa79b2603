package org.frsim.emulation.snapshot;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.frsim.core.state.Pages;
import org.frsim.core.state.State;

/** Writes the items that a file's body is made of. */
final class BodyWriter {
  static final int NUMBER = 1;
  static final int BYTES = 2;
  static final int WORDS = 3;
  static final int PAGES = 4;

  private final DataOutputStream out;

  BodyWriter(DataOutputStream out) {
    this.out = out;
  }

  void count(int count) throws IOException {
    out.writeInt(count);
  }

  void number(long number) throws IOException {
    out.writeLong(number);
  }

  void bytes(byte[] bytes) throws IOException {
    count(bytes.length);
    out.write(bytes);
  }

  void name(String name) throws IOException {
    bytes(name.getBytes(StandardCharsets.UTF_8));
  }

  void table(State table) throws IOException {
    count(table.values().size());
    for (Map.Entry<String, Object> entry : table.values().entrySet()) {
      name(entry.getKey());
      value(entry.getValue());
    }
  }

  private void value(Object value) throws IOException {
    if (value instanceof Long number) {
      out.write(NUMBER);
      number(number);
    } else if (value instanceof byte[] bytes) {
      out.write(BYTES);
      bytes(bytes);
    } else if (value instanceof int[] words) {
      out.write(WORDS);
      words(words);
    } else {
      Pages pages = (Pages) value;
      out.write(PAGES);
      count(pages.count());
      for (int i = 0; i < pages.count(); i++) {
        int[] page = pages.page(i);
        words(page == null ? new int[0] : page);
      }
    }
  }

  private void words(int[] words) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(4 * words.length);
    buffer.asIntBuffer().put(words);
    bytes(buffer.array());
  }
}
