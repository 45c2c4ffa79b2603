package org.frsim.api;

import java.nio.file.Path;
import java.util.function.Predicate;

/**
 * Frames to and from the board, without their check sequence. For ping, HTTP and several boards,
 * see {@code org.frsim.api.net.Network}.
 */
public interface Ethernet {
  /** Queues a frame, which goes on the wire once the board runs. */
  void send(byte[] frame);

  /**
   * Waits for a frame from the board that passes the test, and discards the frames before it. The
   * last 1,024 frames are kept.
   */
  byte[] expect(Predicate<byte[]> test);

  /** Plugs the cable in, as it is at first, or pulls it. */
  void setCable(boolean pluggedIn);

  /** Writes the frames that are kept, of both directions, as a pcap file. */
  void saveCapture(Path file);
}
