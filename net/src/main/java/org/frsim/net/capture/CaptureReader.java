package org.frsim.net.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Reads a capture frame by frame, in bounded memory. Errors name the byte and the cause. */
public interface CaptureReader {
  /** Returns the next frame, or null at the end of the file. */
  @Nullable CapturedFrame next() throws IOException;

  /** Opens a capture, and detects from its content whether it is pcap or pcapng. */
  static CaptureReader of(InputStream stream) throws IOException {
    CaptureInput in = new CaptureInput(stream);
    if (!in.startRecord()) {
      throw new IOException("the file is empty");
    }
    int magic = in.peekInt();
    if (magic == PcapngReader.SECTION) {
      return new PcapngReader(in);
    }
    if (PcapReader.isMagic(magic) || PcapReader.isMagic(Integer.reverseBytes(magic))) {
      return new PcapReader(
          in, PcapReader.isMagic(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
    throw new IOException(
        magic >>> 16 == 0x1F8B
            ? "the file is compressed with gzip; unpack it first"
            : "not a pcap or pcapng file");
  }
}
