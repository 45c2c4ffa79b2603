package org.frsim.net.capture;

import java.nio.ByteBuffer;

/**
 * A frame from a capture, without its FCS.
 *
 * @param nanos since 1970, or since power-on in one of our captures
 * @param isWhole false if the capture kept only the frame's start
 */
public record CapturedFrame(long nanos, ByteBuffer bytes, boolean isWhole) {
  static CapturedFrame of(long nanos, ByteBuffer kept, int originalLength, int fcsLength) {
    boolean whole = Integer.compareUnsigned(kept.limit(), originalLength) >= 0;
    return new CapturedFrame(
        nanos, whole ? kept.slice(0, Math.max(0, kept.limit() - fcsLength)) : kept, whole);
  }

  public byte[] toArray() {
    byte[] frame = new byte[bytes.limit()];
    bytes.get(0, frame);
    return frame;
  }
}
