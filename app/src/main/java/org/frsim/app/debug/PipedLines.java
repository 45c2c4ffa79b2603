package org.frsim.app.debug;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import org.frsim.debug.monitor.Monitor;
import org.jspecify.annotations.Nullable;

/** Commands from a pipe or a file, in UTF-8 or, with a byte order mark, UTF-16. */
final class PipedLines implements MonitorDriver.Lines {
  private final InputStream in;
  private @Nullable Reader reader;

  PipedLines(InputStream in) {
    this.in = new BufferedInputStream(in);
  }

  /** A line that is too long is truncated, but stays long enough for the monitor to refuse it. */
  @Override
  public @Nullable String next() throws IOException {
    if (reader == null) {
      in.mark(1);
      boolean wide = in.read() >= 0xFE;
      in.reset();
      reader = new InputStreamReader(in, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    }
    StringBuilder line = new StringBuilder();
    int next = reader.read();
    for (; next >= 0 && next != '\n' && next != '\r'; next = reader.read()) {
      if (next != '\uFEFF' && line.length() <= Monitor.MAX_LINE_LENGTH) {
        line.append((char) next);
      }
    }
    return next < 0 && line.isEmpty() ? null : line.toString();
  }
}
