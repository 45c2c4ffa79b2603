package org.frsim.net;

/** The far end of a link. It is made with the consumer to which it sends its own frames. */
public interface Endpoint extends AutoCloseable {
  /** Takes a frame of any length and content, and leaves the array unchanged. Never blocks. */
  void receive(byte[] frame);

  /** Whether the host can make it send at any moment, so that a run cannot be repeated. */
  boolean isLive();

  /** What it knows of the boards and should still know after a snapshot is restored. */
  default byte[] saveState() {
    return new byte[0];
  }

  /** Takes what {@link #saveState} gave. The bytes are untrusted, and may be another end's. */
  default void restoreState(byte[] state) {}

  @Override
  void close();
}
