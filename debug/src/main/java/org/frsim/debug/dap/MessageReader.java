package org.frsim.debug.dap;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits the stream into messages. The library's own reader is not used, as it limits neither their
 * length nor their nesting.
 */
final class MessageReader {
  static final int MAX_MESSAGE_BYTES = 1 << 20;
  static final int MAX_NESTING = 64;

  private static final int MAX_HEADER_BYTES = 1024;
  private static final Pattern LENGTH = Pattern.compile("(?im)Content-Length: *(\\d{1,9})\\r?$");

  private final InputStream in;

  MessageReader(InputStream in) {
    this.in = new BufferedInputStream(in);
  }

  /** Null at the end of the stream. A header with no length gives an empty message. */
  @Nullable String next() throws IOException {
    StringBuilder header = new StringBuilder();
    while (header.indexOf("\r\n\r\n", header.length() - 4) < 0) {
      int next = in.read();
      if (next < 0) {
        return null;
      } else if (header.append((char) next).length() > MAX_HEADER_BYTES) {
        throw new IOException(
            "The message's header is longer than " + MAX_HEADER_BYTES + " bytes.");
      }
    }
    Matcher length = LENGTH.matcher(header);
    // A web page can send a body of its choosing to this port, but only after an HTTP request line.
    if (header.indexOf(" HTTP/") >= 0) {
      throw new IOException("This port speaks the Debug Adapter Protocol, not HTTP.");
    } else if (!length.find()) {
      return "";
    } else if (Integer.parseInt(length.group(1)) > MAX_MESSAGE_BYTES) {
      throw new IOException("The message is longer than " + MAX_MESSAGE_BYTES + " bytes.");
    }
    return new String(in.readNBytes(Integer.parseInt(length.group(1))), StandardCharsets.UTF_8);
  }
}
