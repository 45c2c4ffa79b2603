package org.frsim.net.capture;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.frsim.net.NetException;

/**
 * Writes a capture with one system call for each frame and no buffer, so that the file is whole
 * however the process ends, and Wireshark can follow it through a pipe.
 */
public final class PcapWriter implements AutoCloseable {
  private final Path path;
  private final Consumer<String> notices;
  private final FileOutputStream out;
  private long wholeBytes;
  private boolean closed;

  public PcapWriter(Path path, Consumer<String> notices) {
    this.path = path;
    this.notices = notices;
    try {
      out = new FileOutputStream(path.toFile());
    } catch (IOException e) {
      // The exception's message already names the file.
      throw new NetException("cannot write the capture", e);
    }
    try {
      append(Pcap.header());
    } catch (IOException e) {
      close();
      throw new NetException("cannot write the capture " + path, e);
    }
  }

  /** A failure, such as a full disk, ends the capture at its last whole frame, and is reported. */
  public synchronized void write(long nanos, byte[] frame) {
    if (!closed) {
      try {
        append(Pcap.record(nanos, frame));
      } catch (IOException e) {
        notices.accept(path + ": the capture ends here: " + NetException.describe(e));
        close();
      }
    }
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (out) {
      if (Files.isRegularFile(path)) {
        out.getChannel().truncate(wholeBytes);
      }
    } catch (IOException e) {
      notices.accept(path + ": " + NetException.describe(e));
    }
  }

  private void append(byte[] bytes) throws IOException {
    out.write(bytes);
    wholeBytes += bytes.length;
  }
}
